#pragma once

#include <robustalign/jobs/pair/pair_job.hpp>

namespace robustalign::jobs {

/// A pair of residues is "likely" from this probability on. No pair of two sequences is likelier than that they
/// are related, so below it they count as strangers.
inline constexpr double kLikely = 0.9;

/// What the learned model says of two sequences, whichever engine aligned them.
struct Verdict {
  /// The probability that the two are related, at even prior odds.
  double related = 0;
  /// The learned model's match probabilities.
  Posterior posterior;
  /// The identity over the pairs of the learned model's best alignment; nothing for strangers.
  std::optional<double> identity;
  /// The distance under the given model; nothing for strangers, a fixed matrix, or an engine that does not ask.
  std::optional<detail::LikelyDistance> distance;
};

struct Judgement {
  /// Nothing if a limit left no room for it.
  std::optional<Verdict> verdict;
  /// Each names a cause of doubt, and the flag that mends it.
  std::vector<std::string> notes;
};

/// It never throws LimitError, since the engine's result stands without it. `range` is the one that the engine used.
Judgement judge(const PairJob& job, Pair& pair, std::optional<PamRange> range);

/// For an engine that gives no verdict: only whether the second sequence was turned.
Judgement without_verdict(const Pair& pair);

}  // namespace robustalign::jobs
