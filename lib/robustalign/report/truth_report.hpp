#pragma once

#include <robustalign/evaluate/detail/true_family.hpp>
#include <robustalign/report/format.hpp>

namespace robustalign::report {

/// In any of kRowFormats. After events, JSON also has each column's site, and the events.
std::string truth_text(Format format, const detail::TrueFamily& family, Alphabet alphabet);

/// Whether the rows alone show all of the homology: no two columns have one site.
bool rows_show_all(const detail::TrueFamily& family);

}  // namespace robustalign::report
