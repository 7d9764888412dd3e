#include <robustalign/model/detail/implied_scale.hpp>

#include <robustalign/model/detail/linear_algebra.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace robustalign::detail {
namespace {

std::vector<double> odds_at(std::span<const double> scores, double nats_per_unit) {
  std::vector<double> odds(scores.size());
  std::ranges::transform(scores, odds.begin(), [&](double score) { return std::exp(nats_per_unit * score); });
  return odds;
}

/// The largest root of `excess` that `accept` takes, among scales that put the top score between
/// 0.05 and 30 nats.
template <class Excess, class Accept>
std::optional<double> find_scale(std::span<const double> scores, Excess excess, Accept accept) {
  const double top = std::ranges::max(scores);
  if (top <= 0) return std::nullopt;
  constexpr double kRatio = 0.85;
  for (int bracket = 0; bracket < 40; ++bracket) {
    double high = 30 / top * std::pow(kRatio, bracket);
    double low = high * kRatio;
    const double at_low = excess(low);
    if (!(at_low * excess(high) <= 0)) continue;
    for (int halving = 0; halving < 50; ++halving) {
      const double middle = (low + high) / 2;
      (excess(middle) * at_low > 0 ? low : high) = middle;
    }
    if (std::abs(excess(low)) < 1e-9 && accept(low)) return low;  // a pole changes the sign too
  }
  return std::nullopt;
}

}  // namespace

// At a scale of x nats per unit, sum over b of exp(x s(a, b)) f_b = 1 is linear in f. The scale sought is the one at
// which its solution sums to 1.
std::optional<ImpliedScale> implied_scale(std::span<const double> scores, int size) {
  const auto frequencies_at = [&](double nats_per_unit) {
    return solve_for_ones(odds_at(scores, nats_per_unit), size);
  };
  const auto excess = [&](double scale) {
    const std::vector<double> frequencies = frequencies_at(scale);
    return std::accumulate(frequencies.begin(), frequencies.end(), -1.0);
  };
  const auto scale = find_scale(scores, excess, [&](double at) { return std::ranges::min(frequencies_at(at)) > 0; });
  if (!scale) return std::nullopt;
  return ImpliedScale{1 / *scale, frequencies_at(*scale)};
}

double uniform_scale(std::span<const double> scores) {
  const auto excess = [&](double scale) {
    const std::vector<double> odds = odds_at(scores, scale);
    return std::accumulate(odds.begin(), odds.end(), 0.0) / static_cast<double>(odds.size()) - 1;
  };
  return 1 / find_scale(scores, excess, [](double) { return true; }).value_or(1);
}

}  // namespace robustalign::detail
