#include <robustalign/ensemble/sampler.hpp>

#include <robustalign/ensemble/detail/backtracker.hpp>
#include <robustalign/ensemble/detail/distance_weights.hpp>
#include <robustalign/pairwise/detail/exact_scores.hpp>
#include <robustalign/support/detail/budget.hpp>

namespace robustalign {
namespace {

detail::Grid grid_for_tables(const Sequence& a, const Sequence& b, Alphabet alphabet, Mode mode, int tables,
                             const Limits& limits) {
  detail::Grid grid = detail::make_grid(a, b, alphabet, mode, limits);
  // Half of a table's bytes are needed only while it is made.
  detail::require_memory(detail::Backtracker::kBytesPerCell * (tables + 1) / 2 * grid.cells(), limits,
                         "sampling from " + detail::describe_job(grid));
  return grid;
}

}  // namespace

struct Sampler::AtDistance {
  AtDistance(const detail::Grid& of, const Scoring& scoring, Beta beta_used, std::optional<double> at)
      : grid(of), scores(of, scoring), backtracker(of, {scoring, beta_used}), beta(beta_used), distance(at) {}

  detail::Grid grid;
  detail::ExactScores scores;
  detail::Backtracker backtracker;
  Beta beta;
  std::optional<double> distance;
};

Sampler::Sampler(const Sequence& a, const Sequence& b, const Scoring& scoring, Beta beta, const Limits& limits) {
  const detail::Grid grid = grid_for_tables(a, b, scoring.matrix.alphabet(), scoring.mode, 1, limits);
  choices_.push_back(std::make_shared<AtDistance>(grid, scoring, beta, std::nullopt));
}

Sampler::Sampler(const Sequence& a, const Sequence& b, const ScoringFamily& scoring, const DistanceEstimate& estimate,
                 Beta beta, const Limits& limits) {
  const std::vector<DistanceEstimate::Point>& curve = estimate.curve;
  const int count = curve.size() > 1 ? 16 : 1;
  const detail::Grid grid = grid_for_tables(a, b, scoring.model.alphabet(), scoring.mode, count, limits);
  const std::vector<double> weights = detail::distance_weights(estimate);
  std::size_t point = 0;
  double passed = 0;
  for (int k = 0; k < count; ++k) {
    const double quantile = (k + 0.5) / count;
    while (point + 1 < curve.size() && passed + weights[point] < quantile) passed += weights[point++];
    // A point's weight is spread from halfway to one neighbour to halfway to the other.
    const double from = std::sqrt(curve[point].distance * curve[point == 0 ? 0 : point - 1].distance);
    const double to = std::sqrt(curve[point].distance * curve[std::min(point + 1, curve.size() - 1)].distance);
    const double distance = from * std::pow(to / from, (quantile - passed) / weights[point]);
    choices_.push_back(std::make_shared<AtDistance>(grid, scoring.at(Pam{distance}), beta, distance));
  }
}

Sample Sampler::draw(std::uint64_t seed, std::uint64_t index) const {
  detail::Random random(seed, index);
  const AtDistance& at = *choices_[random.below(choices_.size())];
  Alignment alignment = at.backtracker.draw(random);
  const double score = at.scores.score(at.grid, alignment);
  return {std::move(alignment), score, std::min(0.0, at.beta.value * score - at.backtracker.log_z()), at.distance};
}

}  // namespace robustalign
