#pragma once

#include <robustalign/msa/detail/confidence/confidence.hpp>
#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::detail {

/// The runs of columns over which the same groups of rows stay apart, from left to right.
std::vector<Conflict> conflicts_of(const Family& family, const Columns& columns, const ColumnGroups& groups);

}  // namespace robustalign::detail
