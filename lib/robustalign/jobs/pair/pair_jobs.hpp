#pragma once

#include <robustalign/jobs/pair/verdict.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/robust/maximal_set.hpp>

// Each pairwise engine with its options.
namespace robustalign::jobs {

/// In the order of Criterion.
inline const std::vector<std::string> kCriterionNames{"maximal", "e-admissible", "maximin", "maximax",
                                                      "minimax-regret"};

class AlignJob : public PairJob {
 public:
  struct Result {
    MaximalSet set;
    /// Averaged over the range, if it was asked for.
    std::optional<IntervalPosterior> probabilities;
    /// The learned model's alignment, if it is to be shown in place of the maximal ones.
    std::optional<Alignment> likeliest;
  };

  void declare(Options& options);
  void prepare(std::span<const Sequence> sequences, const Notes& notes);
  Result run(Pair& pair) const;
  /// The verdict, and a note if the learned model expects much more of its own alignment than of the one shown.
  Judgement judgement_of(Pair& pair, const Result& result) const;

  bool with_probabilities() const { return with_probabilities_; }
  bool shows_likeliest() const { return shows_likeliest_; }
  /// For an output that has no alignment.
  void leave_out_likeliest() { shows_likeliest_ = false; }
  /// How a limit cut the result short; empty if none did.
  std::string shortfall(const MaximalSet& set) const;
  /// Nothing for fixed matrices.
  std::optional<PamRange> range_of(const MaximalSet& set) const {
    return resolved().family ? std::optional(set.range()) : std::nullopt;
  }

 private:
  /// Whether the search has the small budget that a set of scorings gets by default.
  bool searches_briefly() const { return resolved().set && !has_given_work_ && criterion_ == Criterion::maximal; }
  PamRange range_from_data(Pair& pair) const;
  /// With --local, only the part that corresponds.
  Alignment likeliest_of(Pair& pair) const;
  Limits limits_of_search(const Pair& pair, const ScoringSet& set) const;

  Criterion criterion_ = Criterion::maximal;
  bool with_probabilities_ = false;
  bool has_given_work_ = false;
  /// It is true for nucleotides with no range given.
  bool takes_range_from_data_ = false;
  std::optional<IntervalAligner> aligner_;
};

class OptimalJob : public PairJob {
 public:
  void declare(Options& options);
  OptimalSet run(const Pair& pair) const { return optimal_alignments(pair.a, pair.b(), resolved().scoring, limits_); }
  static std::string shortfall(const OptimalSet& set);
};

class PosteriorJob : public PairJob {
 public:
  struct Result {
    /// Without a range or a set it has only `average`. It lists some pairs below min_probability().
    IntervalPosterior posterior;
    std::optional<PamRange> range;
    /// The alignment of the greatest expected accuracy.
    Alignment alignment;
    struct Optimum {
      double score = 0;
      double log_probability = 0;
    };
    /// At the estimated distance, if there is a range. The learned model has none.
    std::optional<Optimum> optimum;

    bool is_of_set = false;

    bool has_bounds() const { return range || is_of_set; }
    /// Over a range or a set, pair k is listed if its upper probability is enough.
    bool lists(std::size_t k, double min_probability) const {
      return (has_bounds() ? posterior.bounds[k].upper : posterior.average.pairs[k].weight) >= min_probability;
    }
  };

  void declare(Options& options);
  Result run(Pair& pair) const;
  double min_probability() const { return min_probability_; }
  bool min_probability_is_default() const { return min_probability_ == kDefaultLeast; }

 private:
  static constexpr double kDefaultLeast = 0.01;
  double min_probability_ = kDefaultLeast;
  double threshold_ = 0;
};

class SampleJob : public PairJob {
 public:
  struct Result {
    Sampler sampler;
    std::optional<PamRange> range;
    /// At the estimated distance, if there is a range.
    Scoring scoring;
  };

  /// Shares of a reference's pairs.
  struct Correctness {
    double mean = 0;
    /// For the learned model, of the alignment of greatest expected accuracy.
    double of_optimum = 0;
    /// The share of the samples that hold as many as the optimum, or more.
    double at_least_optimum = 0;
  };
  struct Summary : SampleSummary {
    std::optional<Correctness> correctness;
  };

  void declare(Options& options);
  Result run(Pair& pair) const;
  /// `reference` holds both sequences, or is empty.
  Summary summarise(Pair& pair, const Result& result, const MultipleAlignment& reference, std::uint64_t series,
                    int threads) const;

  std::uint64_t samples = 10;
  std::uint64_t seed = 1;
};

Option min_probability(double& target);
Option pair_threshold(double& target);

}  // namespace robustalign::jobs
