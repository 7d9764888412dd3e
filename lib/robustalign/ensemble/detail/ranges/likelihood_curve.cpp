#include <robustalign/ensemble/detail/ranges/likelihood_curve.hpp>

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <utility>

namespace robustalign::detail {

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
