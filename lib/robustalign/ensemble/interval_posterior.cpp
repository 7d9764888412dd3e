#include <robustalign/ensemble/posterior.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/detail/ranges/over_distances.hpp>
#include <robustalign/ensemble/detail/scored/forward_backward.hpp>

#include <map>
#include <numeric>

namespace robustalign {
namespace {

namespace tuning = detail::tuning;
using Pairs = std::vector<WeightedPair>;

/// Calls visit(pair, probabilities) for each pair that some list holds, in order, with 0 for the others.
template <class Visit>
void for_each_pair(std::vector<std::span<const WeightedPair>> lists, Visit visit) {
  std::vector<double> probabilities(lists.size());
  const auto head = [](std::span<const WeightedPair> list) { return list[0].pair(); };
  while (true) {
    std::optional<ResiduePair> next;
    for (const auto list : lists) {
      if (!list.empty() && (!next || head(list) < *next)) next = head(list);
    }
    if (!next) return;
    for (std::size_t k = 0; k < lists.size(); ++k) {
      const bool holds = !lists[k].empty() && head(lists[k]) == *next;
      probabilities[k] = holds ? lists[k][0].weight : 0;
      if (holds) lists[k] = lists[k].subspan(1);
    }
    visit(*next, probabilities);
  }
}

/// Match probabilities at enough distances that straight lines between them are close to the truth.
class DistanceSamples {
 public:
  template <class Compute>
  DistanceSamples(PamRange range, Beta beta, Compute compute) {
    const double low = std::log(range.low);
    const double high = std::log(range.high);
    // Probabilities turn faster with the distance as the temperature falls.
    const double widest =
        tuning::kWidestDistanceStep / std::clamp(beta.value * kDecibansPerNat, 1.0, tuning::kMostColdness);
    const int intervals = static_cast<int>(std::ceil((high - low) / widest));
    const auto place = [&](int point) { return point == 0 ? low : low + (high - low) * point / intervals; };
    for (int point = 0; point <= intervals; ++point) samples_[place(point)] = compute(std::exp(place(point)));
    for (int point = 0; point < intervals; ++point)
      halve(place(point), place(point + 1), tuning::kMostDistanceHalvings, compute);
  }

  /// By ln t.
  const std::map<double, Pairs>& samples() const { return samples_; }
  double error() const { return error_; }

 private:
  template <class Compute>
  void halve(double from, double to, int halvings, Compute compute) {
    const double middle = (from + to) / 2;
    samples_[middle] = compute(std::exp(middle));
    double bend = 0;
    for_each_pair({samples_[from], samples_[middle], samples_[to]}, [&](ResiduePair, const std::vector<double>& p) {
      bend = std::max(bend, std::abs(p[1] - (p[0] + p[2]) / 2));
    });
    if (bend <= tuning::kLargestBend || halvings == 0) {
      // A parabola would bend by a quarter of this over each half; allow twice that.
      error_ = std::max(error_, bend <= tuning::kLargestBend ? bend / 2 : 2 * bend);
      return;
    }
    halve(from, middle, halvings - 1, compute);
    halve(middle, to, halvings - 1, compute);
  }

  std::map<double, Pairs> samples_;
  double error_ = 0;
};

/// Shares the weight of each distance between the two samples around it.
std::vector<double> sample_weights(const std::vector<double>& places, const DistanceEstimate& estimate) {
  if (places.size() == 1) return {1};
  const std::vector<double> by_point = detail::distance_weights(estimate);
  std::vector<double> weights(places.size());
  for (std::size_t k = 0; k < by_point.size(); ++k) {
    const double x = std::log(estimate.curve[k].distance);
    const std::size_t right = std::upper_bound(places.begin() + 1, places.end() - 1, x) - places.begin();
    const double along = std::clamp((x - places[right - 1]) / (places[right] - places[right - 1]), 0.0, 1.0);
    weights[right - 1] += by_point[k] * (1 - along);
    weights[right] += by_point[k] * along;
  }
  return weights;
}

}  // namespace

IntervalPosterior match_probabilities(const Sequence& a, const Sequence& b, const ScoringFamily& scoring,
                                      PamRange range, Beta beta, const PosteriorOptions& options) {
  return detail::interval_posterior(detail::make_grid(a, b, scoring, options.limits), scoring, range, beta, options,
                                    options.limits);
}

IntervalPosterior detail::interval_posterior(const Grid& grid, const ScoringFamily& scoring, PamRange range, Beta beta,
                                             const PosteriorOptions& options, const Budget& budget) {
  check_least_probability(options.min_probability);
  IntervalPosterior result;
  result.estimate = estimate_distance(grid, scoring, beta, range, budget);
  const PosteriorOptions at_one{std::min(options.min_probability, tuning::kLeastInMean), false, budget.limits()};
  const auto at = [&](double distance) {
    budget.spend(grid.cells(), describe_job(grid));
    return posterior_of(grid, Weights(scoring.at(Pam{distance}), beta), at_one);
  };
  std::size_t held = 0;
  const DistanceSamples samples(range, beta, [&](double distance) {
    Pairs pairs = at(distance).pairs;
    require_room_for_pairs(held += pairs.size(), budget.limits().memory);
    return pairs;
  });
  result.error = samples.error() + at_one.min_probability;

  std::vector<double> places;
  std::vector<std::span<const WeightedPair>> lists;
  for (const auto& [place, pairs] : samples.samples()) {
    places.push_back(place);
    lists.emplace_back(pairs);
  }
  const std::vector<double> weights = sample_weights(places, result.estimate);
  Posterior& average = result.average;
  Pairs listed;
  for_each_pair(lists, [&](ResiduePair pair, const std::vector<double>& p) {
    const auto [lower, upper] = std::ranges::minmax(p);
    average.pairs.push_back(
        {pair.i, pair.j, std::clamp(std::inner_product(p.begin(), p.end(), weights.begin(), 0.0), lower, upper)});
    if (upper < options.min_probability) return;
    listed.push_back(average.pairs.back());
    result.bounds.push_back({lower, upper});
  });
  if (options.positions) summarise_positions(average, grid.m(), grid.n());
  average.pairs = std::move(listed);
  average.log_z = at(result.estimate.distance).log_z;
  return result;
}

}  // namespace robustalign
