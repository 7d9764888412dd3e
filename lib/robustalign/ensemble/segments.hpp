#pragma once

#include <robustalign/sequence/alignment.hpp>
#include <robustalign/support/limits.hpp>

namespace robustalign {

class PreparedSequence;

/// A stretch of one sequence that corresponds to a stretch of the other, by the learned model.
struct Segment {
  /// The stretches are [first.i, end.i) of a and [first.j, end.j) of b, from 0 and along the given strands.
  ResiduePair first;
  ResiduePair end;
  /// Whether it is the reverse complement of b's stretch that corresponds.
  bool inverted = false;
  /// Their likeliest alignment, in order of a. If it is inverted, j falls.
  Alignment pairs;
  /// ln of the odds that these two stretches are related. It allows for the search for them.
  double log_odds = 0;
  /// Over the pairs that have no N or X; 0 if all have one.
  double identity = 0;

  /// The probability that the two stretches are related, at even prior odds.
  double related() const;
};

/// Every segment, in order of a. They may lie in another order in b or on its other strand, and may share residues of
/// one sequence, as two copies of a domain do. There are none unless some part is related over 0.99.
std::vector<Segment> find_segments(const Sequence& a, const Sequence& b, Alphabet alphabet, const Limits& limits = {});
/// For two sequences that PairModel::learned() prepared, perhaps with Evidence.
std::vector<Segment> find_segments(const PreparedSequence& a, const PreparedSequence& b, const Limits& limits = {});

}  // namespace robustalign
