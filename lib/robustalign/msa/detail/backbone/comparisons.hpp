#pragma once

#include <robustalign/msa/detail/backbone/library.hpp>
#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/msa/detail/input/recipe.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/support/detail/memo.hpp>

namespace robustalign::detail {

/// What a pair model says of two sequences.
struct Comparison {
  Matches matches;
  /// The expected share of identical pairs.
  double identity = 0;
  /// The odds of being related, in nats; the papers' ensembles have none.
  std::optional<double> log_odds;
  /// The first model's own probabilities, if `matches` are not just those.
  std::optional<Matches> unmixed;
  /// Whether further evidence gave the odds.
  bool has_further_odds = false;

  const Matches& own_matches() const { return unmixed ? *unmixed : matches; }
  /// Those of the evidence that the odds rest on.
  const Matches& relating_matches() const { return has_further_odds ? matches : own_matches(); }
};

/// What is known of members x and y beside their letters.
struct FurtherEvidence {
  /// Changes their posterior, and perhaps its odds.
  std::function<void(int x, int y, PairPosterior& posterior)> mix;
  /// Replaces its share of their samples.
  std::function<void(int x, int y, std::uint64_t seed, std::span<Matches> samples)> redraw;
};

/// Compares any two members of a family, under the pair model of a recipe. Any thread may use it.
class Comparisons {
 public:
  Comparisons(const Recipe& recipe, const Family& family, Budget budget, std::optional<FurtherEvidence> further = {});

  PreparedSequence prepared(int x) const;

  Comparison compare(int x, int y) const;
  /// Sums over the one regime that suits a roughly known identity, which is quicker. `own` is prepared(x).
  Comparison compare_near(int x, const PreparedSequence& own, int y, double identity) const;
  /// Random alignments, each as matches of probability 1.
  std::vector<Matches> samples(int x, int y, std::size_t count, std::uint64_t seed) const;

 private:
  /// A posterior, into which other models may still be mixed.
  struct Draft {
    /// Keeps the first model's own probabilities, the first time.
    std::vector<WeightedPair>& pairs_to_change();

    PairPosterior posterior;
    std::optional<Matches> unmixed;
  };
  Evidence evidence_of(int x) const;
  Draft drafted(int x, const PreparedSequence& own, int y, std::optional<double> identity) const;
  void add_other_segments(int x, int y, Draft& draft) const;
  Comparison summarised(int x, int y, Draft draft) const;
  PreparedSequence tempered(int x) const;

  const Recipe& recipe_;
  const Family& family_;
  Budget budget_;
  int remembered_;
  Memo<int, PreparedSequence> prepared_;
  Memo<int, PreparedSequence> tempered_;
  std::optional<FurtherEvidence> further_;
};

/// Whether less than this share of the pairs of a sampled alignment would be right.
bool is_unsure(const Posterior& posterior, double enough);

/// pairs <- (1 - share) pairs + share others, without the pairs that end below tuning::kLeastMatch.
void mix_in(std::vector<WeightedPair>& pairs, double share, std::vector<WeightedPair> others);

/// The probability that goes with these log odds.
double logistic(double log_odds);

std::vector<WeightedPair> as_weighted_pairs(const Matches& matches);
Matches as_matches(std::span<const WeightedPair> pairs);

/// The expected number of right pairs in the best alignment, over the shorter length.
double expected_accuracy(const Matches& matches, std::size_t shorter_length);

}  // namespace robustalign::detail
