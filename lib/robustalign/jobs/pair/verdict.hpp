#pragma once

#include <robustalign/ensemble/segments.hpp>
#include <robustalign/jobs/pair/pair_job.hpp>
#include <robustalign/sequence/detail/residue_range.hpp>

namespace robustalign::jobs {

/// A pair of residues is "likely" from this probability on. No pair of two sequences is likelier than that they
/// are related, so below it they count as strangers.
inline constexpr double kLikely = 0.9;

/// What the learned model says of two sequences, whichever engine aligned them.
struct Verdict {
  /// The probability that the two are related, at even prior odds.
  double related = 0;
  /// The learned model's match probabilities, with those of the segments that lie in another order.
  Posterior posterior;
  /// The learned model's alignment of greatest expected accuracy.
  Alignment likeliest;
  /// In order of a.
  std::vector<Segment> segments;
  /// The identity of the longest segment, or of the likeliest alignment if the two are only probably related; nothing
  /// for strangers.
  std::optional<double> identity;
  /// Its distance under the given model; nothing for strangers, a fixed matrix, or an engine that does not ask.
  std::optional<detail::LikelyDistance> distance;
  /// Whether the search for segments was ended by a limit.
  bool may_lack_segments = false;
  /// The probability of being related by the two sequences alone, if coordinates or homologs were used.
  std::optional<double> related_by_letters;
  bool used_coordinates = false;
  /// How many homologs were used for a, and for b.
  std::array<int, 2> relatives{};
  /// Over the pairs of the likeliest alignment that are probably right, if the two are related.
  std::optional<Superposition> superposition;

  bool used_homologs() const { return relatives[0] + relatives[1] > 0; }
  /// The segment with the most pairs. There must be one.
  const Segment& longest() const;
  /// The stretches of a, or of b, that lie in no segment.
  std::vector<detail::ResidueRange> uncovered(bool of_a) const;
  /// The share of a, or of b, that lies in some segment.
  double coverage(bool of_a) const;
};

struct Judgement {
  /// Nothing if a limit left no room for it.
  std::optional<Verdict> verdict;
  /// Each names a cause of doubt, and the flag that mends it.
  std::vector<std::string> notes;
};

/// It never throws LimitError, since the engine's result stands without it. `range` is the one that the engine used.
Judgement judge(const PairJob& job, Pair& pair, std::optional<PamRange> range);

/// Whether all that the two share is a short stretch, such as a tag or an adapter, and a small part of both.
bool shares_only_a_short_stretch(const Verdict& verdict, Alphabet alphabet);

/// For an engine that gives no verdict: only whether the second sequence was turned.
Judgement without_verdict(const Pair& pair);

}  // namespace robustalign::jobs
