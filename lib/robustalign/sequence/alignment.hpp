#pragma once

#include <robustalign/sequence/sequence.hpp>

#include <compare>
#include <string>
#include <string_view>
#include <vector>

namespace robustalign {

/// Residue i of the first sequence matched with residue j of the second. The library counts from 0.
struct ResiduePair {
  int i = 0;
  int j = 0;

  auto operator<=>(const ResiduePair&) const = default;
};

/// A pairwise alignment is its matched pairs, increasing in both positions. Where gaps in the two
/// sequences touch, their order therefore makes no new alignment.
using Alignment = std::vector<ResiduePair>;

/// A pair with a fraction between 0 and 1: a probability, or a share of a set.
struct WeightedPair {
  int i = 0;
  int j = 0;
  double weight = 0;

  ResiduePair pair() const { return {i, j}; }
};

/// From a list in order of the pairs; 0 if it lacks this one.
double weight_of(std::span<const WeightedPair> pairs, ResiduePair pair);

/// Which residues an alignment must account for.
enum class Mode {
  /// All of them; end gaps cost as any other.
  global,
  /// All of them, but at each end the longer overhang is free. Matching nothing scores 0.
  free_ends,
  /// Only those from its first pair to its last.
  local
};

struct GappedRows {
  std::string a;
  std::string b;

  bool operator==(const GappedRows&) const = default;
};

/// Where gaps touch, the gap in `a` comes first, except that free overhangs stay outermost.
/// Local rows run from the first pair to the last.
GappedRows gapped_rows(const Alignment& alignment, std::string_view a, std::string_view b, Mode mode = Mode::global);

/// The pairs that two rows of equal length match.
Alignment matched_pairs(std::string_view row_a, std::string_view row_b);

/// How many pairs two alignments have in common.
std::size_t common_pairs(const Alignment& first, const Alignment& second);

/// With `a` as the reference: M is a pair, D a residue of `a` alone and I a residue of `b` alone.
std::string cigar(const GappedRows& rows);

/// Identical pairs over the number of columns, or 0 if there are none.
double identity(const GappedRows& rows, Alphabet alphabet);

/// Rows of equal length, with '-' for gaps.
using MultipleAlignment = std::vector<Sequence>;

Sequence without_gaps(Sequence row);

}  // namespace robustalign
