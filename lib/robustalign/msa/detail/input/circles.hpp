#pragma once

#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/support/budget.hpp>

namespace robustalign::detail {

/// For each record of a family of circles, the offset at which it has the family's start. That is the start of the rows
/// of blocks, whose offset is always 0; or else that of the first whole record.
/// Each record must be its own member.
std::vector<int> offsets_to_one_start(const Family& family, int threads, const Budget& budget);

}  // namespace robustalign::detail
