#include <robustalign/ensemble/posterior.hpp>

#include <robustalign/ensemble/detail/ranges/likelihood.hpp>
#include <robustalign/ensemble/detail/ranges/over_distances.hpp>
#include <robustalign/ensemble/detail/tuning.hpp>
#include <robustalign/model/detail/checks.hpp>

#include <boost/math/special_functions/chebyshev.hpp>

#include <numeric>

namespace robustalign {
namespace {

/// Interpolates a smooth function of x = ln t on [low, high], from its values at Chebyshev's points.
detail::LikelihoodCurve interpolated(double low, double high, const std::function<double(double)>& function) {
  const int count = high - low < 1 ? detail::tuning::kNarrowCurvePoints : detail::tuning::kWideCurvePoints;
  // c[k] = (2 / count) * the sum over the nodes of value * cos(k angle). Boost's Clenshaw recurrence halves c[0].
  std::vector<double> c(count);
  for (int node = 0; node < count; ++node) {
    const double angle = std::numbers::pi * (node + 0.5) / count;
    const double value = function((low + high + (high - low) * std::cos(angle)) / 2);
    for (int k = 0; k < count; ++k) c[k] += 2 * value * std::cos(k * angle) / count;
  }
  const auto value = [=](double x) {
    return boost::math::chebyshev_clenshaw_recurrence(c.data(), c.size(), (2 * x - low - high) / (high - low));
  };
  return {value, low, high, {.parts = 64, .peak_bits = 24, .may_keep_start = true, .steps = 64, .halvings = 30}};
}

}  // namespace

DistanceEstimate estimate_distance(const Sequence& a, const Sequence& b, const ScoringFamily& scoring, Beta beta,
                                   PamRange range, const Limits& limits) {
  return detail::estimate_distance(detail::make_grid(a, b, scoring, limits), scoring, beta, range, limits);
}

DistanceEstimate detail::estimate_distance(const Grid& grid, const ScoringFamily& scoring, Beta beta, PamRange range,
                                           const Budget& budget) {
  check(range);
  const auto log_likelihood = [&](double x) {
    return log_likelihood_of(grid, Weights(scoring.at(Pam{std::exp(x)}), beta), budget);
  };
  const double low = std::log(range.low);
  const double high = std::log(range.high);
  if (low == high) return {range.low, range, {{range.low, log_likelihood(low)}}};

  // Long sequences have a narrow peak, so close in on it until the curve is mostly peak.
  LikelihoodCurve curve = interpolated(low, high, log_likelihood);
  for (int round = 0; round < tuning::kCurveNarrowings; ++round) {
    const Interval likely = curve.within(tuning::kCurveDepth, curve.peak());
    const double spare = (curve.high - curve.low) / tuning::kCurveMarginParts;  // for the error of the curve
    const double from = std::max(low, likely.low - spare);
    const double to = std::min(high, likely.high + spare);
    if (to - from > tuning::kWorthNarrowing * (curve.high - curve.low)) break;
    curve = interpolated(from, to, log_likelihood);
  }

  const auto to_distance = [&](double x) { return x <= low ? range.low : x >= high ? range.high : std::exp(x); };
  const double peak = curve.peak();
  const Interval likely = curve.within(kHalfChiSquare95, peak);
  DistanceEstimate estimate{to_distance(peak), {to_distance(likely.low), to_distance(likely.high)}};
  for (int part = 0; part <= curve.precision.parts; ++part)
    estimate.curve.push_back({to_distance(curve.at(part)), curve.value(curve.at(part))});
  return estimate;
}

std::vector<double> detail::distance_weights(const DistanceEstimate& estimate) {
  const double highest = std::ranges::max(estimate.curve, {}, &DistanceEstimate::Point::log_likelihood).log_likelihood;
  std::vector<double> weights;
  weights.reserve(estimate.curve.size());
  for (const DistanceEstimate::Point point : estimate.curve)
    weights.push_back(std::exp(point.log_likelihood - highest));
  weights.front() /= 2;  // the trapezoid rule
  weights.back() /= 2;
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return weights;
}

}  // namespace robustalign
