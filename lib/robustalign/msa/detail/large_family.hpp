#pragma once

#include <robustalign/model/scoring.hpp>
#include <robustalign/msa/detail/library.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/tree.hpp>

#include <cstdint>

// For a family too large for all pairs: both of these take time in proportion to n log n.
namespace robustalign::detail {

/// Sorts the sequences to the nearest of a few centres by their alignment scores, clusters the
/// centres, and does the same within each group.
Tree tree_from_centres(std::span<const Codes> sequences, const Scoring& scoring, std::uint64_t seed, int threads);

/// Enough pairs across each node of the tree to join its two sides, and a few more for each sequence,
/// at random, for refinement to draw on. In order. `members` lists the sequences of each leaf.
std::vector<SequencePair> pairs_along(const Tree& tree, std::span<const std::vector<int>> members, std::uint64_t seed);

/// About how many pairs that gives, for each sequence.
inline constexpr double kPairsPerSequence = 50;

}  // namespace robustalign::detail
