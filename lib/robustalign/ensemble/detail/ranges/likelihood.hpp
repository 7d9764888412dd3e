#pragma once

#include <robustalign/ensemble/detail/scored/weights.hpp>
#include <robustalign/support/budget.hpp>

#include <functional>

namespace robustalign::detail {

/// ln of Z over the same sum without substitution scores: the gap weights are then a prior over alignments.
double log_likelihood_of(const Grid& grid, const Weights& weights, const Budget& budget);

/// ln Z of a global grid in which every pair weighs 1, with no sum over the grid. Both weights are above 0.
double log_z_of_gaps(int m, int n, double open, double extend);

/// A 95% interval holds the distances whose log likelihood is within this many nats of the greatest.
inline constexpr double kHalfChiSquare95 = 1.9207;

/// A log likelihood that is cheap to evaluate, over an interval of some function of the distance.
struct LikelihoodCurve {
  struct Precision {
    /// The search for the peak starts from the best end of so many equal parts, and goes on to so many bits.
    int parts;
    int peak_bits;
    /// Whether that end is the peak, if Brent's method finds nothing higher. The method itself never tries an edge.
    bool may_keep_start;
    /// The search for a level walks from the edge to the peak in so many steps, and then halves the last one.
    int steps;
    int halvings;
  };

  std::function<double(double)> value;
  double low;
  double high;
  Precision precision;

  /// The end of a part, from 0.
  double at(int part) const { return low + (high - low) * part / precision.parts; }
  double peak() const;
  /// The outermost points that are at most `nats` below the peak.
  Interval within(double nats, double peak) const;
};

}  // namespace robustalign::detail
