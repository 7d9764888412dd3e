#pragma once

#include <robustalign/model/rate_model.hpp>
#include <robustalign/pairwise/alignment_list.hpp>
#include <robustalign/support/limits.hpp>

#include <memory>
#include <string>
#include <vector>

namespace robustalign {

namespace detail {
struct IntervalTables;
}

/// Alignments that have the same score at every distance, such as a gap sliding along a repeat.
struct AlignmentClass {
  /// In decimal.
  std::string count;
  /// The most by which it falls short of the best score, at any distance.
  double regret = 0;
  /// Where no alignment scores more. A maximal class may be optimal nowhere.
  std::vector<PamRange> optimal;
};

/// One way to align a stretch on which the maximal alignments disagree.
struct Alternative {
  Alignment pairs;
  /// Of the maximal alignments.
  double share = 0;
  /// Where it is part of an optimal alignment.
  std::vector<PamRange> optimal;
};

/// The stretch between two neighbouring pairs of the core, where they leave a choice.
struct UncertainRegion {
  /// Residues [first.i, end.i) of a and [first.j, end.j) of b.
  ResiduePair first;
  ResiduePair end;
  /// Those that are optimal somewhere, by distance, then others.
  std::vector<Alternative> alternatives;
  /// Whether the maximal set has alternatives that are not listed.
  bool more = false;
};

/// The alignments that no other beats at every distance of an interval. Copies are cheap, and a set
/// may be read from several threads. The count and the core are at hand; the rest is worked out when asked for.
class MaximalSet {
 public:
  /// False if a limit was reached. The set then holds only what is proved: some alignments that are
  /// optimal somewhere, which the counts and shares describe, and some pairs of the true core.
  bool complete() const;
  PamRange range() const;
  /// In decimal, since it outgrows 64 bits.
  const std::string& count() const;
  std::size_t class_count() const;
  /// The pairs that every maximal alignment matches.
  const Alignment& core() const;
  /// Every pair of some maximal alignment, with the share of them that hold it.
  std::vector<WeightedPair> shares() const;

  /// In order of regret, least first.
  const std::vector<AlignmentClass>& classes() const;
  /// Of a class, at a distance within the range.
  double score(std::size_t class_index, Pam distance) const;
  /// The distances at which the optimal class changes.
  std::vector<double> breakpoints() const;

  /// In the order of classes(), so the first is the one of least regret.
  AlignmentList alignments() const;
  AlignmentList alignments(std::size_t class_index) const;

  /// Each lists every alternative that is optimal somewhere, and others until it has `listed`.
  std::vector<UncertainRegion> uncertain_regions(std::size_t listed = 6) const;

 private:
  friend class IntervalAligner;
  struct Data;
  explicit MaximalSet(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  std::shared_ptr<const Data> data_;
};

/// Prepares a scoring and an interval once, for many pairs. It may be used from several threads.
class IntervalAligner {
 public:
  IntervalAligner(const ScoringFamily& scoring, PamRange range);

  MaximalSet align(const Sequence& a, const Sequence& b, const Limits& limits = {}) const;

 private:
  std::shared_ptr<const detail::IntervalTables> tables_;
};

inline MaximalSet maximal_alignments(const Sequence& a, const Sequence& b, const ScoringFamily& scoring, PamRange range,
                                     const Limits& limits = {}) {
  return IntervalAligner(scoring, range).align(a, b, limits);
}

/// With Darwin's gap costs, and end gaps charged.
inline MaximalSet maximal_alignments(const Sequence& a, const Sequence& b, const RateModel& model, PamRange range) {
  return maximal_alignments(a, b, ScoringFamily{model}, range);
}

}  // namespace robustalign
