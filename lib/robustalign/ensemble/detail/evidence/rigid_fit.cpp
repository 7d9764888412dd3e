#include <robustalign/ensemble/detail/evidence/rigid_fit.hpp>

#include <robustalign/ensemble/detail/matrix_product.hpp>
#include <robustalign/model/detail/linear_algebra.hpp>
#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>
#include <numeric>

namespace robustalign::detail {

Moments moments_of(Point3 x, Point3 y) {
  Moments moments{1, x[0], x[1], x[2], y[0], y[1], y[2]};
  for (std::size_t k = 0; k < 9; ++k) moments[7 + k] = x[k / 3] * y[k % 3];
  return moments;
}

Motion best_motion(std::span<const float, 16> moments) {
  const double total = moments[0];
  if (!(total > 1e-20)) return {};
  const auto s = [&](std::size_t r, std::size_t c) {
    return (moments[7 + 3 * r + c] - double{moments[1 + r]} * moments[4 + c] / total) / total;
  };
  // The best rotation is the quaternion (w, x, y, z) that is the leading eigenvector of this matrix.
  const double wx = s(1, 2) - s(2, 1);
  const double wy = s(2, 0) - s(0, 2);
  const double wz = s(0, 1) - s(1, 0);
  const double xy = s(0, 1) + s(1, 0);
  const double xz = s(0, 2) + s(2, 0);
  const double yz = s(1, 2) + s(2, 1);
  const double trace = s(0, 0) + s(1, 1) + s(2, 2);
  const auto [w, x, y, z] = leading_eigenvector({trace, wx, wy, wz,                //
                                                 wx, 2 * s(0, 0) - trace, xy, xz,  //
                                                 wy, xy, 2 * s(1, 1) - trace, yz,  //
                                                 wz, xz, yz, 2 * s(2, 2) - trace});
  const auto row = [](double p, double q, double r) {
    return Point3{static_cast<float>(p), static_cast<float>(q), static_cast<float>(r)};
  };
  Motion motion{{row(1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)),
                 row(2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)),
                 row(2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y))}};
  const auto mean = [&](std::size_t first) {
    return row(moments[first] / total, moments[first + 1] / total, moments[first + 2] / total);
  };
  motion.shift = minus(mean(4), motion(mean(1)));
  return motion;
}

float tm_scale(int residues) {
  return std::max(0.5F, 1.24F * std::cbrt(static_cast<float>(residues - 15)) - 1.8F);
}

void PointPairs::add(Point3 x, Point3 y, float weight) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    x_[axis].push_back(x[axis]);
    y_[axis].push_back(y[axis]);
  }
  weights_.push_back(weight);
  for (const float moment : moments_of(x, y)) moments_.push_back(weight * moment);
}

float PointPairs::total_weight() const {
  return std::accumulate(weights_.begin(), weights_.end(), 0.0F);
}

void PointPairs::set_closeness(const Motion& motion, float scale, float* __restrict values) const {
  const Motion own = motion;  // a copy, which the stores cannot alias
  for (int k = 0, count = size(); k < count; ++k)
    values[k] = closeness(squared_distance(own({x_[0][k], x_[1][k], x_[2][k]}), {y_[0][k], y_[1][k], y_[2][k]}), scale);
}

void PointPairs::set_nearness(Point3 centre, float radius, float* __restrict values) const {
  for (int k = 0, count = size(); k < count; ++k) {
    const float inside = 1 - squared_distance({x_[0][k], x_[1][k], x_[2][k]}, centre) / (radius * radius);
    values[k] = inside * (inside + std::abs(inside)) / 2;  // its square, or 0 outside
  }
}

float PointPairs::score(const Motion& motion, float scale) const {
  std::vector<float> close(weights_.size());
  set_closeness(motion, scale, close.data());
  return std::transform_reduce(close.begin(), close.end(), weights_.begin(), 0.0F);
}

template <class SetWeights>
void PointPairs::fit_each(std::span<Motion> motions, SetWeights set_weights) const {
  std::vector<float> weights(kBlockRows * weights_.size());
  for (std::size_t first = 0; first < motions.size(); first += kBlockRows) {
    heed_cancellation();
    const std::size_t count = std::min<std::size_t>(kBlockRows, motions.size() - first);
    for (std::size_t k = 0; k < count; ++k) set_weights(first + k, weights.data() + k * weights_.size());
    std::array<float, kBlockRows * Moments{}.size()> sums{};
    multiply_add({weights.data(), moments_.data(), sums.data(), kBlockRows, size(), Moments{}.size()});
    for (std::size_t k = 0; k < count; ++k)
      motions[first + k] = best_motion(std::span<const float, 16>(&sums[k * Moments{}.size()], Moments{}.size()));
  }
}

Motion PointPairs::least_squares() const {
  Motion motion;
  fit_each({&motion, 1}, [&](std::size_t, float* weights) { std::fill_n(weights, size(), 1.0F); });
  return motion;
}

// Least squares with the weights closeness^2 never lowers the sum of closeness, which is convex in the squared
// distance.
void PointPairs::improve(std::span<Motion> motions, float scale, int rounds) const {
  for (int round = 0; round < rounds; ++round) {
    fit_each(motions, [&](std::size_t k, float* weights) {
      set_closeness(motions[k], scale, weights);
      std::transform(weights, weights + size(), weights, [](float close) { return close * close; });
    });
  }
}

std::vector<Motion> PointPairs::fits_around(std::span<const Point3> centres, float radius) const {
  // All pairs together count for this much too, so that a centre with no pairs near it gets the fit of the whole.
  constexpr float kOfWhole = 0.01F;
  const float least = kOfWhole / std::max(total_weight(), 1.0F);
  std::vector<Motion> motions(centres.size());
  fit_each(motions, [&](std::size_t k, float* weights) {
    set_nearness(centres[k], radius, weights);
    std::transform(weights, weights + size(), weights, [&](float near) { return near + least; });
  });
  return motions;
}

float PointPairs::share_fitted(const Motion& motion, float scale, Point3 centre, float radius) const {
  constexpr float kLittleWeight = 2;
  std::vector<float> values(2 * weights_.size());
  float* const near = values.data();
  float* const close = near + size();
  set_nearness(centre, radius, near);
  set_closeness(motion, scale, close);
  std::transform(near, close, weights_.begin(), near, std::multiplies{});
  return std::transform_reduce(near, close, close, 0.0F) / std::reduce(near, close, kLittleWeight);
}

}  // namespace robustalign::detail
