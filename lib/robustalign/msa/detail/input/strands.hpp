#pragma once

#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/support/budget.hpp>

namespace robustalign::detail {

/// For each record of a family of nucleotides, whether it is on the other strand than the rows of blocks; or if there
/// are none, than most records. In a tie the first record stays. Each record must be
/// its own member.
std::vector<bool> on_other_strand(const Family& family, int threads, const Budget& budget);

}  // namespace robustalign::detail
