#pragma once

#include <robustalign/report/msa_report.hpp>

namespace robustalign::report {

/// Our confidences, and the given annotation in the columns where it now belongs. Where two lines would have one tag,
/// the later gets a number, as in SS_cons_2; ours come first.
detail::Markup markup_of(const FamilyView& view);

}  // namespace robustalign::report
