#pragma once

#include <robustalign/ensemble/detail/learned/five_states.hpp>

namespace robustalign::detail {

/// Whether two long sequences of bases have a local alignment that chance would hardly give. It takes about
/// tuning::kSeedShare of the time of a sum over their grid, and misses only what has no good stretch without gaps.
///
/// As in BLAST, each shared k-mer is extended without gaps. The small squares around the best of those are then summed.
bool has_promising_seed(const FiveStates& problem);

}  // namespace robustalign::detail
