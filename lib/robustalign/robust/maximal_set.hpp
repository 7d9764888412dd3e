#pragma once

#include <robustalign/model/scoring_set.hpp>
#include <robustalign/pairwise/alignment_list.hpp>
#include <robustalign/support/limits.hpp>

#include <memory>
#include <string>
#include <vector>

namespace robustalign {

namespace detail {
struct SetTables;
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

/// Distances at which something is optimal under one of MaximalSet::corners(); for a fixed matrix, the whole range.
struct Win {
  std::size_t corner = 0;
  PamRange range;
};

/// Why a region is uncertain. A cause holds if changing it alone changes which alternative is optimal. If none does,
/// the alternatives tie, or are compromises.
struct RegionCauses {
  bool distance = false;
  /// Or the matrix, or kappa.
  bool model = false;
  bool gaps = false;
  /// For each alternative.
  std::vector<std::vector<Win>> wins;
};

/// A rule for choosing alignments when the scoring is in doubt. The last three compare scores across scorings.
enum class Criterion {
  /// Those that no other beats under every scoring.
  maximal,
  /// Those that are optimal under some scoring.
  e_admissible,
  /// Those whose lowest score is the greatest.
  maximin,
  /// Those whose highest score is the greatest.
  maximax,
  /// Those whose greatest shortfall from the best score is the least.
  minimax_regret
};

/// The alignments that no other beats at every distance of an interval, or under every scoring of a set. For a set,
/// "at any distance" below means at any of its corners too. Copies are cheap, and a set
/// may be read from several threads. The count and the core are at hand; the rest is worked out when asked for.
class MaximalSet {
 public:
  /// False if a limit was reached. The set then holds only what is proved: some maximal alignments,
  /// which the counts, shares and regrets describe, and some pairs of the true core.
  bool complete() const;
  PamRange range() const;
  const std::vector<SetCorner>& corners() const;
  /// In decimal, since it outgrows 64 bits.
  const std::string& count() const;
  std::size_t class_count() const;
  /// The pairs that every maximal alignment matches.
  const Alignment& core() const;
  /// The pairs that a limit left open: the true core is core() and some of these. It may be empty in a set that is not
  /// complete.
  const Alignment& undecided() const;
  /// Every pair of some maximal alignment, with the share of them that hold it.
  std::vector<WeightedPair> shares() const;

  /// In order of regret, least first.
  const std::vector<AlignmentClass>& classes() const;
  /// Of a class, at a distance within the range.
  double score(std::size_t class_index, Pam distance) const;
  /// The same at any corner, and not the first.
  double score_at(std::size_t class_index, std::size_t corner, Pam distance) const;
  std::vector<Win> wins(std::size_t class_index) const;
  /// The distances at which the optimal class changes.
  std::vector<double> breakpoints() const;

  /// In the order of classes(), so the first is the one of least regret.
  AlignmentList alignments() const;
  AlignmentList alignments(std::size_t class_index) const;

  /// Each lists every alternative that is optimal somewhere, and others until it has `listed`.
  std::vector<UncertainRegion> uncertain_regions(std::size_t listed = 6) const;
  /// Of one of those.
  RegionCauses causes(const UncertainRegion& region) const;

  /// The part of the set that a criterion chooses, with its own count, core and regions. Regrets and wins are still
  /// against all alignments. Throws LimitError if the set is not complete, and OptionError if the criterion would
  /// compare scores in different units or one has chosen already.
  MaximalSet chosen_by(Criterion criterion, const Limits& limits = {}) const;
  Criterion criterion() const;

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
  explicit IntervalAligner(const ScoringSet& scorings);

  MaximalSet align(const Sequence& a, const Sequence& b, const Limits& limits = {}) const;

 private:
  /// Scores by position have none, and are prepared for each pair.
  std::shared_ptr<const detail::SetTables> tables_;
  std::shared_ptr<const ScoringSet> by_position_;
};

inline MaximalSet maximal_alignments(const Sequence& a, const Sequence& b, const ScoringFamily& scoring, PamRange range,
                                     const Limits& limits = {}) {
  return IntervalAligner(scoring, range).align(a, b, limits);
}

/// With Darwin's gap penalties, and end gaps charged.
inline MaximalSet maximal_alignments(const Sequence& a, const Sequence& b, const RateModel& model, PamRange range) {
  return maximal_alignments(a, b, ScoringFamily{model}, range);
}

}  // namespace robustalign
