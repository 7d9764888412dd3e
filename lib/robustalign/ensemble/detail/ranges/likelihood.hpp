#pragma once

#include <robustalign/ensemble/detail/scored/weights.hpp>
#include <robustalign/support/budget.hpp>

namespace robustalign::detail {

/// ln of Z over the same sum without substitution scores: the gap weights are then a prior over alignments.
double log_likelihood_of(const Grid& grid, const Weights& weights, const Budget& budget);

/// ln Z of a global grid in which every pair weighs 1, with no sum over the grid. Both weights are above 0.
double log_z_of_gaps(int m, int n, double open, double extend);

}  // namespace robustalign::detail
