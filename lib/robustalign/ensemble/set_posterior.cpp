#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/detail/ranges/box_search.hpp>
#include <robustalign/ensemble/detail/ranges/over_distances.hpp>
#include <robustalign/ensemble/detail/scored/forward_backward.hpp>
#include <robustalign/pairwise/detail/position_scores.hpp>

#include <cmath>

namespace robustalign {
namespace {

namespace tuning = detail::tuning;
using detail::BoxSearch;

/// One model or matrix of a set, with all that it may be combined with. The axes are ln t, the opening, the extension
/// and ln kappa.
class ScoringSpace {
 public:
  static constexpr BoxSearch::Place kMiddle{0.5, 0.5, 0.5, 0.5};

  ScoringSpace(const ScoringSet& set, SetCorner first_corner) : set_(set), first_(std::move(first_corner)) {}

  SetCorner at_any_distance(const BoxSearch::Place& place) const {
    SetCorner point = first_;
    if (const auto open = set_.gap_open) point.gaps.open = GapOpen{std::lerp(open->low, open->high, place[1])};
    if (const auto extend = set_.gap_extend)
      point.gaps.extend = GapExtend{std::lerp(extend->low, extend->high, place[2])};
    if (const auto kappa = set_.kappa; kappa && first_.model() != nullptr)
      point.source =
          RateModel::hky(kappa->low * std::pow(kappa->high / kappa->low, place[3]), first_.model()->frequencies());
    return point;
  }

  Scoring at(const BoxSearch::Place& place) const {
    return at_any_distance(place).at(Pam{set_.range.low * std::pow(set_.range.high / set_.range.low, place[0])});
  }

  /// How many boxes to start with on each axis: so many that along one box, a gap or an alignment changes its weight by
  /// a few nats at most.
  std::array<int, BoxSearch::kAxes> parts(Beta beta) const {
    const auto enough = [](double nats) {
      return static_cast<int>(std::min(tuning::kMostBoxesPerAxis, std::ceil(nats)));
    };
    const auto width = [](const std::optional<Interval>& ends) { return ends ? ends->high - ends->low : 0; };
    const double coldness = first_.model() != nullptr ? beta.value * kDecibansPerNat : 0;
    const Interval kappa = set_.kappa.value_or(Interval{1, 1});
    return {enough(coldness * std::log(set_.range.high / set_.range.low) / tuning::kBoxDistanceWidth),
            enough(beta.value * width(set_.gap_open) / tuning::kBoxOpenWidth),
            enough(beta.value * width(set_.gap_extend) / tuning::kBoxExtendWidth),
            enough(coldness * std::log(kappa.high / kappa.low) / tuning::kBoxKappaWidth)};
  }

 private:
  const ScoringSet& set_;
  SetCorner first_;
};

std::vector<ScoringSpace> spaces_of(const ScoringSet& set) {
  std::vector<ScoringSpace> spaces;
  for (const SetCorner& corner : set.corners()) {
    if (corner.box_corner == 0 && (!corner.kappa || corner.kappa == set.kappa.value().low))
      spaces.emplace_back(set, corner);
  }
  return spaces;
}

}  // namespace

IntervalPosterior probability_bounds(const Sequence& a, const Sequence& b, const ScoringSet& scorings,
                                     Temperature temperature, const PosteriorOptions& options) {
  const Alphabet alphabet = scorings.corners()[0].at(Pam{scorings.range.low}).matrix.alphabet();
  return detail::set_posterior(
      detail::make_grid(a, b, alphabet, scorings.mode, options.limits), scorings,
      [&](double units) { return Beta(temperature, units); }, options, options.limits);
}

IntervalPosterior detail::set_posterior(const Grid& grid, const ScoringSet& scorings,
                                        const std::function<Beta(double)>& beta_for, const PosteriorOptions& options,
                                        const Budget& budget) {
  check_least_probability(options.min_probability);
  const ScoringSet set = on_grid(scorings, grid, budget.limits());
  const PosteriorOptions at_one{std::min(options.min_probability, tuning::kLeastInBox), false, budget.limits()};
  const auto posterior = [&](const Scoring& scoring) {
    budget.spend(grid.cells(), describe_job(grid));
    return posterior_of(grid, Weights(scoring, beta_for(scoring.matrix.units_per_nat())), at_one);
  };
  const std::vector<ScoringSpace> spaces = spaces_of(set);
  IntervalPosterior result;
  std::vector<WeightedPair> mean;
  BoxSearch search(budget.limits().memory);
  for (const ScoringSpace& space : spaces) {
    const Scoring scoring = space.at(ScoringSpace::kMiddle);
    const Beta beta = beta_for(scoring.matrix.units_per_nat());
    const SetCorner middle = space.at_any_distance(ScoringSpace::kMiddle);
    IntervalPosterior own =
        middle.model() != nullptr && set.range.low < set.range.high
            ? interval_posterior(grid, {*middle.model(), middle.gaps, set.mode}, set.range, beta, at_one, budget)
            : IntervalPosterior{posterior(scoring), {}, 0, {set.range.low, set.range}};
    add_times(mean, 1 / static_cast<double>(spaces.size()), std::move(own.average.pairs));
    if (&space == spaces.data()) result = {{own.average.log_z}, {}, 0, std::move(own.estimate)};
    search.add_space([&](const BoxSearch::Place& place) { return posterior(space.at(place)).pairs; },
                     space.parts(beta));
  }

  const double affordable = static_cast<double>(budget.limits().work) / 2 / grid.cells();
  search.refine(tuning::kBoxTolerance, static_cast<std::size_t>(std::min(tuning::kMostBoxSamples, affordable)));
  result.error = search.error() + at_one.min_probability;

  for (const auto& [pair, bounds] : search.bounds()) {
    if (bounds.upper < options.min_probability) continue;
    const double average = weight_of(mean, pair);
    result.average.pairs.push_back({pair.i, pair.j, std::min(average, 1.0)});
    result.bounds.push_back({std::min(bounds.lower, average), std::clamp(average, bounds.upper, 1.0)});
  }
  if (options.positions) {
    std::swap(result.average.pairs, mean);
    summarise_positions(result.average, grid.m(), grid.n());
    std::swap(result.average.pairs, mean);
  }
  return result;
}

}  // namespace robustalign
