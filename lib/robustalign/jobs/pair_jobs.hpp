#pragma once

#include <robustalign/ensemble/sampler.hpp>
#include <robustalign/jobs/scoring_options.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/robust/maximal_set.hpp>

// Each pairwise engine with its options. A command and an experiment's method both declare these,
// call prepare() once, and then run() for each pair, from any thread.
namespace robustalign::jobs {

class PairJob {
 public:
  void prepare(std::span<const Sequence> sequences, const Notes& notes) {
    resolved_ = resolve(given_, sequences, notes);
  }
  const ResolvedScoring& resolved() const { return resolved_.value(); }
  const Limits& limits() const { return limits_; }

 protected:
  ScoringOptions given_;
  Limits limits_;

 private:
  std::optional<ResolvedScoring> resolved_;
};

class AlignJob : public PairJob {
 public:
  struct Result {
    MaximalSet set;
    /// Averaged over the range, if it was asked for.
    std::optional<IntervalPosterior> probabilities;
  };

  void declare(Options& options);
  void prepare(std::span<const Sequence> sequences, const Notes& notes);
  Result run(const Sequence& a, const Sequence& b) const;

 private:
  bool with_probabilities_ = false;
  std::optional<IntervalAligner> aligner_;
};

class OptimalJob : public PairJob {
 public:
  void declare(Options& options);
  OptimalSet run(const Sequence& a, const Sequence& b) const {
    return optimal_alignments(a, b, resolved().scoring, limits_);
  }
};

class PosteriorJob : public PairJob {
 public:
  struct Result {
    /// Without a range it has only `average`. It lists some pairs below min_probability().
    IntervalPosterior posterior;
    std::optional<PamRange> range;
    /// Of the greatest expected accuracy.
    Alignment alignment;
    /// At the estimated distance, if there is a range.
    double optimal_score = 0;
    double log_optimal_probability = 0;
  };

  void declare(Options& options);
  Result run(const Sequence& a, const Sequence& b) const;
  double min_probability() const { return min_probability_; }

 private:
  double min_probability_ = 0.01;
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
    double of_optimum = 0;
    /// The share of the samples that hold as many as the optimum, or more.
    double at_least_optimum = 0;
  };
  struct Summary : SampleSummary {
    std::optional<Correctness> correctness;
  };

  void declare(Options& options);
  Result run(const Sequence& a, const Sequence& b) const;
  /// `reference` holds both sequences, or is empty.
  Summary summarise(const Sequence& a, const Sequence& b, const Result& result, const MultipleAlignment& reference,
                    std::uint64_t series, int threads) const;

  std::uint64_t samples = 10;
  std::uint64_t seed = 1;
};

Option min_probability(double& target);
Option pair_threshold(double& target);

}  // namespace robustalign::jobs
