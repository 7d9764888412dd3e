#pragma once

#include <robustalign/sequence/alignment.hpp>

#include <cstddef>
#include <cstdint>

// Sparse match probabilities: lists in order of the pairs.
namespace robustalign::detail {

/// Throws OptionError unless it is a probability.
void check_least_probability(double least);

/// sum += factor * more
void add_times(std::vector<WeightedPair>& sum, double factor, std::vector<WeightedPair> more);

/// Drops the less likely pairs, and takes rounding off any that passed 1.
void keep_from(std::vector<WeightedPair>& pairs, double least);

/// Throws LimitError if a growing list of this many pairs would pass the bytes. How long a list gets depends on
/// the sequences as well as the threshold, so it is checked as it grows.
void require_room_for_pairs(std::size_t pairs, std::uint64_t bytes);

}  // namespace robustalign::detail
