#pragma once

#include <robustalign/sequence/alignment.hpp>

namespace robustalign::detail {

/// The nested pairs with the greatest sum of weights: their places in `pairs`. `length` is that of the sequence.
std::vector<std::size_t> heaviest_structure(std::span<const WeightedPair> pairs, int length);

/// The structure with the most bases expected to be right, paired or unpaired: the places of its
/// pairs in `pairs`, by their first base. `length` is that of the sequence.
std::vector<std::size_t> expected_accuracy_structure(std::span<const WeightedPair> pairs, int length);

/// Splits pairs that may cross into layers that each nest: first the most that do, and so on. Each is in order.
std::vector<Alignment> nested_layers(Alignment pairs);

/// With () for the first layer. The others get [] and {} and then letters; or in Stockholm's WUSS, Aa, Bb and so on.
std::string bracket_text(std::span<const Alignment> layers, int length, bool wuss);

}  // namespace robustalign::detail
