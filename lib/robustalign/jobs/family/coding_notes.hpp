#pragma once

#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::jobs {

/// With codons: the genetic codes that fit, doubtful frames, untranslated ends and faults. Without: whether the
/// sequences look like genes.
std::vector<std::string> coding_notes(const FamilyAlignment& alignment);

}  // namespace robustalign::jobs
