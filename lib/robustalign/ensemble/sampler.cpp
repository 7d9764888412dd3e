#include <robustalign/ensemble/sampler.hpp>

#include <robustalign/ensemble/detail/ensemble.hpp>
#include <robustalign/ensemble/detail/ranges/over_distances.hpp>
#include <robustalign/ensemble/detail/tuning.hpp>
#include <robustalign/support/detail/cancellation.hpp>

#include <array>
#include <cmath>

namespace robustalign {

Sampler detail::sampler_over_distances(const Grid& grid, const ScoringFamily& scoring, const DistanceEstimate& estimate,
                                       Beta beta, const Budget& budget) {
  const std::vector<DistanceEstimate::Point>& curve = estimate.curve;
  const int count = curve.size() > 1 ? tuning::kSampledDistances : 1;
  const std::vector<double> weights = distance_weights(estimate);
  std::vector<ScoringToSample> scorings;
  std::size_t point = 0;
  double passed = 0;
  // Inverts the distribution function at the middle of each equal share. `passed` is the weight before `point`.
  for (int k = 0; k < count; ++k) {
    const double quantile = (k + 0.5) / count;
    while (point + 1 < curve.size() && passed + weights[point] < quantile) passed += weights[point++];
    // A point's weight is spread from halfway to one neighbour to halfway to the other.
    const double from = std::sqrt(curve[point].distance * curve[point == 0 ? 0 : point - 1].distance);
    const double to = std::sqrt(curve[point].distance * curve[std::min(point + 1, curve.size() - 1)].distance);
    const double distance = from * std::pow(to / from, (quantile - passed) / weights[point]);
    scorings.push_back({scoring.at(Pam{distance}), distance});
  }
  return Sampler(scored_samples(grid, scorings, beta, budget));
}

Sampler::Sampler(const Sequence& a, const Sequence& b, const Scoring& scoring, Beta beta, const Limits& limits)
    : source_(detail::scored_samples(detail::make_grid(a, b, scoring.matrix.alphabet(), scoring.mode, limits),
                                     std::array{detail::ScoringToSample{scoring}}, beta, limits)) {}

Sampler::Sampler(const Sequence& a, const Sequence& b, const ScoringFamily& scoring, const DistanceEstimate& estimate,
                 Beta beta, const Limits& limits)
    : Sampler(
          detail::sampler_over_distances(detail::make_grid(a, b, scoring, limits), scoring, estimate, beta, limits)) {}

Sample Sampler::draw(std::uint64_t seed, std::uint64_t index) const {
  detail::heed_cancellation();
  detail::Random random(seed, index);
  return source_->draw(random);
}

}  // namespace robustalign
