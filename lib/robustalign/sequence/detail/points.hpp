#pragma once

#include <robustalign/sequence/chain.hpp>

#include <cmath>

namespace robustalign::detail {

/// Two C-alpha atoms that follow each other are 3.8 Å apart. Beyond this many, the chain is broken between them.
inline constexpr float kLongestBond = 4.5F;

constexpr Point3 minus(Point3 p, Point3 q) {
  return {p[0] - q[0], p[1] - q[1], p[2] - q[2]};
}
constexpr Point3 plus(Point3 p, Point3 q) {
  return {p[0] + q[0], p[1] + q[1], p[2] + q[2]};
}
constexpr Point3 times(float factor, Point3 p) {
  return {factor * p[0], factor * p[1], factor * p[2]};
}
constexpr float dot(Point3 p, Point3 q) {
  return p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
}
constexpr Point3 cross(Point3 p, Point3 q) {
  return {p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]};
}
constexpr float squared_distance(Point3 p, Point3 q) {
  return dot(minus(p, q), minus(p, q));
}
/// Whether it is finite, and near enough to the origin for floats to tell its distances.
constexpr bool is_possible(Point3 p) {
  return dot(p, p) < 1e12F;
}
constexpr bool are_bonded(Point3 p, Point3 q) {
  return squared_distance(p, q) < kLongestBond * kLongestBond;
}

/// Three unit vectors at right angles. As a matrix they are its rows.
using Axes = std::array<Point3, 3>;

/// The components of p along the axes.
constexpr Point3 along(const Axes& axes, Point3 p) {
  return {dot(axes[0], p), dot(axes[1], p), dot(axes[2], p)};
}

/// A rotation, and then a shift.
struct Motion {
  Axes rotation{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Point3 shift{};

  constexpr Point3 operator()(Point3 p) const { return plus(along(rotation, p), shift); }
  constexpr Motion inverse() const {
    Motion back;
    for (std::size_t row = 0; row < 3; ++row)
      back.rotation[row] = {rotation[0][row], rotation[1][row], rotation[2][row]};
    back.shift = times(-1, along(back.rotation, shift));
    return back;
  }
};

}  // namespace robustalign::detail
