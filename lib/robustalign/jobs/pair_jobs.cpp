#include <robustalign/jobs/pair_jobs.hpp>

#include <robustalign/evaluate/accuracy.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace robustalign::jobs {

Option min_probability(double& target) {
  return number("min-probability", "P", fmt::format("List pairs down to this probability [{}]", target), target,
                {0, 1});
}

Option pair_threshold(double& target) {
  return number("threshold", "P", "Match only pairs more likely than this, which trades recall for precision [0]",
                target, {0, 1});
}

void AlignJob::declare(Options& options) {
  given_.declare_range(
      options,
      "The distances that the sequences may be apart; auto takes the 95% interval of each pair's likelihood [120:250]");
  given_.declare_pairwise(options);
  options.push_back(flag("probabilities", "Show match probabilities beside the core", with_probabilities_));
  given_.declare_temperature(options);
  declare_limits(options, limits_);
}

void AlignJob::prepare(std::span<const Sequence> sequences, const Notes& notes) {
  if (!given_.has_range()) {
    given_.range = given_.pam ? PamRange{*given_.pam, *given_.pam} : PamRange{};
    given_.pam.reset();
  }
  PairJob::prepare(sequences, notes);
  if (resolved().range) aligner_.emplace(resolved().family.value(), *resolved().range);
}

AlignJob::Result AlignJob::run(const Sequence& a, const Sequence& b) const {
  const ScoringFamily& family = resolved().family.value();
  const PamRange range = resolved().range_for(a, b, limits_);
  Result result{aligner_ ? aligner_->align(a, b, limits_) : maximal_alignments(a, b, family, range, limits_)};
  if (with_probabilities_)
    result.probabilities = match_probabilities(a, b, family, range, resolved().beta, {.limits = limits_});
  return result;
}

void OptimalJob::declare(Options& options) {
  given_.declare_pairwise(options);
  declare_limits(options, limits_);
}

void PosteriorJob::declare(Options& options) {
  given_.declare_pairwise(options);
  given_.declare_range(options,
                       "Give lower, upper and averaged probabilities over these distances, and estimate the distance");
  given_.declare_temperature(options);
  options.push_back(jobs::min_probability(min_probability_));
  options.push_back(pair_threshold(threshold_));
  declare_limits(options, limits_);
}

PosteriorJob::Result PosteriorJob::run(const Sequence& a, const Sequence& b) const {
  // The alignment must not depend on how many pairs the user wants listed.
  const double enough = PosteriorOptions{}.min_probability;
  const PosteriorOptions wanted{std::min(min_probability_, enough), true, limits_};
  Result result;
  Scoring scoring = resolved().scoring;
  if (resolved().has_range()) {
    result.range = resolved().range_for(a, b, limits_);
    result.posterior = match_probabilities(a, b, resolved().family.value(), *result.range, resolved().beta, wanted);
    scoring = resolved().family->at(Pam{result.posterior.estimate.distance});
  } else {
    result.posterior.average = match_probabilities(a, b, scoring, resolved().beta, wanted);
  }
  std::vector<WeightedPair> likely;
  std::ranges::copy_if(result.posterior.average.pairs, std::back_inserter(likely),
                       [&](const WeightedPair& pair) { return pair.weight >= enough; });
  result.alignment = expected_accuracy_alignment(likely, threshold_);
  result.optimal_score = optimal_alignments(a, b, scoring, limits_).score;
  result.log_optimal_probability =
      std::min(0.0, resolved().beta.value * result.optimal_score - result.posterior.average.log_z);
  return result;
}

void SampleJob::declare(Options& options) {
  options.push_back(with_letter('n', count("samples", "How many to draw [10]", samples, {1, 1e15})));
  options.push_back(jobs::seed(seed));
  given_.declare_pairwise(options);
  given_.declare_range(options, "Draw a distance from these, by its likelihood, before each alignment");
  given_.declare_temperature(options);
  declare_limits(options, limits_);
}

SampleJob::Result SampleJob::run(const Sequence& a, const Sequence& b) const {
  const ResolvedScoring& given = resolved();
  if (!given.has_range()) return {Sampler(a, b, given.scoring, given.beta, limits_), std::nullopt, given.scoring};
  const PamRange range = given.range_for(a, b, limits_);
  const DistanceEstimate estimate = estimate_distance(a, b, given.family.value(), given.beta, range, limits_);
  return {Sampler(a, b, *given.family, estimate, given.beta, limits_), range, given.family->at(Pam{estimate.distance})};
}

SampleJob::Summary SampleJob::summarise(const Sequence& a, const Sequence& b, const Result& result,
                                        const MultipleAlignment& reference, std::uint64_t series, int threads) const {
  SummaryOptions wanted{.samples = samples, .seed = series, .threads = threads};
  if (!reference.empty()) wanted.reference = reference_pairs(reference, a, b);
  Summary summary{summarise_samples(result.sampler, wanted)};
  if (!wanted.reference) return summary;

  const Alignment optimum = optimal_alignments(a, b, result.scoring, limits_).alignments.first(1).at(0);
  const std::size_t in_optimum = common_pairs(optimum, *wanted.reference);
  const auto pairs = static_cast<double>(std::max<std::size_t>(wanted.reference->size(), 1));
  Correctness& correctness = summary.correctness.emplace(Correctness{0, static_cast<double>(in_optimum) / pairs});
  for (std::size_t k = 0; k < summary.by_right_pairs.size(); ++k) {
    const double share = static_cast<double>(summary.by_right_pairs[k]) / static_cast<double>(samples);
    correctness.mean += share * static_cast<double>(k) / pairs;
    correctness.at_least_optimum += k >= in_optimum ? share : 0;
  }
  return summary;
}

}  // namespace robustalign::jobs
