#pragma once

#include <robustalign/sequence/alignment.hpp>

namespace robustalign::detail {

/// The structure with the most bases expected to be right, paired or unpaired: the places of its
/// pairs in `pairs`, by their first base. `length` is that of the sequence.
std::vector<std::size_t> expected_accuracy_structure(std::span<const WeightedPair> pairs, int length);

}  // namespace robustalign::detail
