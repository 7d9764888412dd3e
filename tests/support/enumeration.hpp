#pragma once

#include "harness.hpp"

// Oracles that list every alignment. They share nothing with the engines but the substitution matrix.
namespace robustalign::testing {

/// In lexicographic order.
std::vector<Alignment> all_alignments(std::size_t m, std::size_t n);

long double score_by_definition(const Alignment& alignment, const Sequence& a, const Sequence& b,
                                const Scoring& scoring);

/// The maximal alignments by class, judged on a fine grid of distances.
std::vector<std::vector<Alignment>> maximal_by_enumeration(const Case& given);
/// The same under these scorings.
std::vector<std::vector<Alignment>> maximal_by_enumeration(const Case& given, std::span<const Scoring> scorings);

}  // namespace robustalign::testing
