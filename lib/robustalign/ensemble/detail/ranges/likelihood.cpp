#include <robustalign/ensemble/detail/ranges/likelihood.hpp>

#include <robustalign/ensemble/detail/scored/band.hpp>
#include <robustalign/ensemble/detail/scored/forward_backward.hpp>

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <utility>

namespace robustalign::detail {
namespace {

/// The weight of all ways to put `skipped` residues into the pairs + 1 places around the pairs, less extend^skipped:
/// the sum over g, the number of gaps, of C(pairs + 1, g) C(skipped - 1, g - 1) (open / extend)^g.
Wide ways_to_skip(int pairs, int skipped, double open_over_extend) {
  if (skipped == 0) return Wide(1);
  constexpr double kLarge = 0x1p500;
  Wide scale(1);
  double term = (pairs + 1) * open_over_extend;
  double sum = term;
  // The ratio of two terms only falls, so the terms rise and then fall for good.
  for (int gaps = 1; term > 1e-17 * sum; ++gaps) {
    term *= open_over_extend * (pairs + 1 - gaps) * (skipped - gaps) / ((gaps + 1.0) * gaps);
    sum += term;
    if (sum < kLarge) continue;
    scale *= Wide(kLarge);
    sum /= kLarge;
    term /= kLarge;
  }
  return scale * Wide(sum);
}

}  // namespace

// Given the number of pairs p, the gaps of the two sequences are independent:
//
//   Z = sum over p of extend^(m + n - 2p) ways_to_skip(p, m - p) ways_to_skip(p, n - p)
double log_z_of_gaps(int m, int n, double open, double extend) {
  Wide sum;
  Wide extensions = Wide::exp(std::abs(m - n) * std::log(extend));
  for (int pairs = std::min(m, n); pairs >= 0; --pairs, extensions *= Wide(extend * extend)) {
    const Wide term =
        extensions * ways_to_skip(pairs, m - pairs, open / extend) * ways_to_skip(pairs, n - pairs, open / extend);
    sum += term;
    // Only the first term, which needs no gap in one of the sequences, can stand far above terms that still rise.
    if (pairs + 8 < std::min(m, n) && term < sum * Wide(1e-17)) break;
  }
  return sum.log();
}

double log_likelihood_of(const Grid& grid, const Weights& weights, const Budget& budget) {
  const double open = weights.open.value();
  const double extend = weights.extend.value();
  const bool has_formula = grid.mode == Mode::global && grid.gaps_touch && std::min(open, extend) > 1e-6;
  const std::optional<WeightyBand> band = weighty_band(grid, weights);
  budget.spend((band ? tuning::kStepsInBand * band->cells() : grid.cells()) + (has_formula ? 0 : grid.cells()),
               describe_job(grid));
  return (band ? band->z.log() : log_z_of(grid, weights)) -
         (has_formula ? log_z_of_gaps(grid.m(), grid.n(), open, extend) : log_z_of(grid, weights.of_gaps_alone()));
}

double LikelihoodCurve::peak() const {
  int best = 0;
  for (int part = 1; part <= precision.parts; ++part) best = value(at(part)) > value(at(best)) ? part : best;
  const auto [refined, depth] =
      boost::math::tools::brent_find_minima([&](double x) { return -value(x); }, at(std::max(best - 1, 0)),
                                            at(std::min(best + 1, precision.parts)), precision.peak_bits);
  return !precision.may_keep_start || -depth > value(at(best)) ? refined : at(best);
}

Interval LikelihoodCurve::within(double nats, double peak) const {
  const double level = value(peak) - nats;
  const auto outermost = [&](double edge) {
    double outside = edge;
    double inside = edge;
    for (int step = 1; step <= precision.steps && value(inside) < level; ++step)
      outside = std::exchange(inside, step == precision.steps ? peak : edge + (peak - edge) * step / precision.steps);
    for (int halving = 0; halving < precision.halvings; ++halving) {
      const double middle = (inside + outside) / 2;
      (value(middle) < level ? outside : inside) = middle;
    }
    return inside;
  };
  return {outermost(low), outermost(high)};
}

}  // namespace robustalign::detail
