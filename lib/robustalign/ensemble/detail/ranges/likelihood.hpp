#pragma once

#include <robustalign/ensemble/detail/scored/weights.hpp>
#include <robustalign/support/budget.hpp>

namespace robustalign::detail {

/// A 95% interval holds the distances whose log likelihood is within this of the greatest.
inline constexpr double kHalfChiSquare95 = 1.9207;

/// Bisects for where a curve falls to `level`, on the way from `inside` to `outside`. Returns the inner end.
template <class Curve>
double bisect_to_level(const Curve& curve, double level, double inside, double outside, int halvings) {
  for (int halving = 0; halving < halvings; ++halving) {
    const double middle = (inside + outside) / 2;
    (curve(middle) < level ? outside : inside) = middle;
  }
  return inside;
}

/// ln of Z over the same sum without substitution scores: the gap weights are then a prior over alignments.
double log_likelihood_of(const Grid& grid, const Weights& weights, const Budget& budget);

/// ln Z of a global grid in which every pair weighs 1, with no sum over the grid. Both weights are above 0.
double log_z_of_gaps(int m, int n, double open, double extend);

}  // namespace robustalign::detail
