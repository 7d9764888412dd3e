#include <robustalign/ensemble/posterior.hpp>

#include <robustalign/ensemble/detail/ranges/likelihood.hpp>
#include <robustalign/ensemble/detail/ranges/over_distances.hpp>
#include <robustalign/model/detail/checks.hpp>

#include <boost/math/special_functions/chebyshev.hpp>
#include <boost/math/tools/minima.hpp>

namespace robustalign {
namespace {

/// A smooth function of x = ln t on [low, high], from its values at Chebyshev's points.
class SmoothCurve {
 public:
  template <class Function>
  SmoothCurve(double low, double high, Function function) : low_(low), high_(high) {
    const int count = high - low < 1 ? 7 : 11;
    coefficients_.resize(count);
    // c[k] = (2 / count) * the sum over the nodes of value * cos(k angle). Boost's Clenshaw recurrence halves c[0].
    for (int node = 0; node < count; ++node) {
      const double angle = std::numbers::pi * (node + 0.5) / count;
      const double value = function((low + high + (high - low) * std::cos(angle)) / 2);
      for (int k = 0; k < count; ++k) coefficients_[k] += 2 * value * std::cos(k * angle) / count;
    }
  }

  double operator()(double x) const {
    return boost::math::chebyshev_clenshaw_recurrence(coefficients_.data(), coefficients_.size(),
                                                      (2 * x - low_ - high_) / (high_ - low_));
  }
  double low() const { return low_; }
  double high() const { return high_; }
  double at(int point, int intervals) const { return low_ + (high_ - low_) * point / intervals; }

  double highest_point() const {
    constexpr int kIntervals = 64;
    int best = 0;
    for (int point = 1; point <= kIntervals; ++point)
      best = (*this)(at(point, kIntervals)) > (*this)(at(best, kIntervals)) ? point : best;
    const double refined = boost::math::tools::brent_find_minima([&](double x) { return -(*this)(x); },
                                                                 at(std::max(best - 1, 0), kIntervals),
                                                                 at(std::min(best + 1, kIntervals), kIntervals), 24)
                               .first;
    return (*this)(refined) > (*this)(at(best, kIntervals)) ? refined : at(best, kIntervals);
  }

  /// The point nearest to `edge`, between it and `peak`, at which the curve reaches `level`.
  double outermost(double level, double peak, double edge) const {
    constexpr int kIntervals = 64;
    double outside = edge;
    double inside = edge;
    for (int point = 1; point <= kIntervals && (*this)(inside) < level; ++point)
      outside = std::exchange(inside, edge + (peak - edge) * point / kIntervals);
    return detail::bisect_to_level(*this, level, inside, outside, 30);
  }

 private:
  double low_;
  double high_;
  std::vector<double> coefficients_;
};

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
  constexpr double kNegligible = 16;  // nats below the peak
  SmoothCurve curve(low, high, log_likelihood);
  for (int round = 0; round < 4; ++round) {
    const double peak = curve.highest_point();
    const double spare = (curve.high() - curve.low()) / 40;  // for the error of the curve
    const double from = std::max(low, curve.outermost(curve(peak) - kNegligible, peak, curve.low()) - spare);
    const double to = std::min(high, curve.outermost(curve(peak) - kNegligible, peak, curve.high()) + spare);
    if (to - from > 0.7 * (curve.high() - curve.low())) break;
    curve = SmoothCurve(from, to, log_likelihood);
  }

  const auto to_distance = [&](double x) { return x <= low ? range.low : x >= high ? range.high : std::exp(x); };
  const double peak = curve.highest_point();
  const double level = curve(peak) - kHalfChiSquare95;
  DistanceEstimate estimate{to_distance(peak),
                            {to_distance(curve.outermost(level, peak, curve.low())),
                             to_distance(curve.outermost(level, peak, curve.high()))}};
  constexpr int kIntervals = 64;
  for (int point = 0; point <= kIntervals; ++point) {
    estimate.curve.push_back({to_distance(curve.at(point, kIntervals)), curve(curve.at(point, kIntervals))});
  }
  return estimate;
}

}  // namespace robustalign
