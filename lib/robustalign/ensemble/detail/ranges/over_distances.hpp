#pragma once

#include <robustalign/ensemble/sampler.hpp>
#include <robustalign/pairwise/detail/grid.hpp>
#include <robustalign/support/budget.hpp>

#include <functional>

// The public functions that look at many distances, for a caller whose job has other parts in the same budget.
namespace robustalign::detail {

inline Grid make_grid(const Sequence& a, const Sequence& b, const ScoringFamily& scoring, const Limits& limits) {
  return make_grid(a, b, scoring.model.alphabet(), scoring.mode, limits);
}

DistanceEstimate estimate_distance(const Grid& grid, const ScoringFamily& scoring, Beta beta, PamRange range,
                                   const Budget& budget);

/// The probability of each point of an estimate's curve, under a prior that is flat in log t.
std::vector<double> distance_weights(const DistanceEstimate& estimate);

/// The budget's limits take the place of those in the options.
IntervalPosterior interval_posterior(const Grid& grid, const ScoringFamily& scoring, PamRange range, Beta beta,
                                     const PosteriorOptions& options, const Budget& budget);

/// `beta_for` takes a scoring's units per nat.
IntervalPosterior set_posterior(const Grid& grid, const ScoringSet& scorings,
                                const std::function<Beta(double)>& beta_for, const PosteriorOptions& options,
                                const Budget& budget);

Sampler sampler_over_distances(const Grid& grid, const ScoringFamily& scoring, const DistanceEstimate& estimate,
                               Beta beta, const Budget& budget);

}  // namespace robustalign::detail
