#pragma once

#include <robustalign/ensemble/posterior.hpp>

#include <cstdint>
#include <memory>

namespace robustalign {

namespace detail {
class SampleSource;
}

struct Sample {
  Alignment alignment;
  double score = 0;
  /// Natural logarithm; given the distance, if one was drawn.
  double log_probability = 0;
  std::optional<double> distance;
};

/// Draws alignments in proportion to their weights, by stochastic backtracking. Copies are cheap,
/// and it may be used from several threads.
class Sampler {
 public:
  Sampler(const Sequence& a, const Sequence& b, const Scoring& scoring, Beta beta, const Limits& limits = {});
  /// Draws a distance first, by its likelihood, from 16 that split the probability evenly.
  Sampler(const Sequence& a, const Sequence& b, const ScoringFamily& scoring, const DistanceEstimate& estimate,
          Beta beta, const Limits& limits = {});
  /// For the library's own use.
  explicit Sampler(std::shared_ptr<const detail::SampleSource> source) : source_(std::move(source)) {}

  /// Sample number `index` of the series that `seed` names. It depends on nothing else.
  Sample draw(std::uint64_t seed, std::uint64_t index) const;

 private:
  std::shared_ptr<const detail::SampleSource> source_;
};

struct SampleSummary {
  std::uint64_t samples = 0;
  /// Told apart by a hash of 64 bits.
  std::uint64_t distinct = 0;
  double mean_score = 0;
  struct Frequent {
    Sample sample;
    std::uint64_t times;
  };
  /// The most frequent, in that order.
  std::vector<Frequent> frequent;
  /// With a reference: at k, how many samples hold exactly k of its pairs.
  std::vector<std::uint64_t> by_right_pairs;
};

struct SummaryOptions {
  std::uint64_t samples = 1000;
  std::uint64_t seed = 1;
  std::size_t frequent = 3;
  std::optional<Alignment> reference;
  /// 0 for all cores.
  int threads = 1;
};

SampleSummary summarise_samples(const Sampler& sampler, const SummaryOptions& options);

}  // namespace robustalign
