#pragma once

#include <robustalign/sequence/detail/points.hpp>

// Superposing points on their partners.
namespace robustalign::detail {

/// Weighted sums over pairs of points (x, y): of 1, of x, of y, and of the nine products x[r] y[c].
using Moments = std::array<float, 16>;

Moments moments_of(Point3 x, Point3 y);

/// The motion of the x that brings them nearest to the y, by least squares (Horn 1987). It is no motion if the moments
/// have no weight.
Motion best_motion(std::span<const float, 16> moments);

/// From 1 at no distance to 1/2 at `scale`, as in the TM-score. Both are in ångström.
constexpr float closeness(float squared_distance, float scale) {
  return scale * scale / (scale * scale + squared_distance);
}

/// The scale of the TM-score for a chain of so many residues.
float tm_scale(int residues);

/// Pairs of points, each with a weight. The points should lie around the origin, since the sums are floats.
class PointPairs {
 public:
  void add(Point3 x, Point3 y, float weight);
  int size() const { return static_cast<int>(weights_.size()); }
  float total_weight() const;

  Motion least_squares() const;
  /// The sum of weight * closeness once the x are moved.
  float score(const Motion& motion, float scale) const;
  /// Each motion is replaced by one with a higher score(). Pairs that it leaves far apart count for little.
  void improve(std::span<Motion> motions, float scale, int rounds) const;
  /// For each centre, the best motion of the pairs whose x lies within `radius` of it; the nearer, the more they count.
  std::vector<Motion> fits_around(std::span<const Point3> centres, float radius) const;
  /// The share of that neighbourhood's weight that the motion fits. It tends to 0 where there is little weight.
  float share_fitted(const Motion& motion, float scale, Point3 centre, float radius) const;

 private:
  /// Calls set_weights(k, weights) for each motion, and fits that motion to those weights of the pairs.
  template <class SetWeights>
  void fit_each(std::span<Motion> motions, SetWeights set_weights) const;
  void set_closeness(const Motion& motion, float scale, float* values) const;
  void set_nearness(Point3 centre, float radius, float* values) const;

  /// By axis, so that loops over the pairs use vector instructions.
  std::array<std::vector<float>, 3> x_;
  std::array<std::vector<float>, 3> y_;
  std::vector<float> weights_;
  /// [pair * 16 + k], with the weights.
  std::vector<float> moments_;
};

}  // namespace robustalign::detail
