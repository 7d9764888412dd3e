#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

// Polynomials on [0, 1] by their Bernstein coefficients. The first and last are the end values, and
// the polynomial lies between the least and the greatest.
namespace robustalign::detail {

/// Chebyshev's extreme points, which include both ends.
inline double fit_node(int index, int count) {
  return (1 - std::cos(std::numbers::pi * index / (count - 1))) / 2;
}

/// The polynomial that takes `values` at the fit nodes: Newton's form, multiplied out.
template <class Real>
std::vector<Real> interpolate(std::vector<Real> values) {
  const int count = static_cast<int>(values.size());
  std::vector<Real> nodes;
  nodes.reserve(count);
  for (int k = 0; k < count; ++k) nodes.emplace_back(fit_node(k, count));
  for (int order = 1; order < count; ++order) {
    for (int k = count - 1; k >= order; --k) values[k] = (values[k] - values[k - 1]) / (nodes[k] - nodes[k - order]);
  }
  // Horner's rule on the divided differences: result <- result * (u - nodes[k]) + values[k], in the Bernstein basis.
  std::vector<Real> result{values.back()};
  for (int k = count - 2, degree = 1; k >= 0; --k, ++degree) {
    result.emplace_back(0);
    for (int c = degree; c >= 0; --c) {
      const Real from_left = c > 0 ? result[c - 1] * (1 - nodes[k]) * c : Real(0);
      result[c] = (from_left - result[c] * nodes[k] * (degree - c)) / degree + values[k];
    }
  }
  return result;
}

/// interpolate() in doubles, for many polynomials of one degree.
class Interpolator {
 public:
  explicit Interpolator(int count) {
    for (int node = 0; node < count; ++node) {
      std::vector<long double> values(count);
      values[node] = 1;
      const std::vector<long double> response = interpolate(values);
      responses_.emplace_back(response.begin(), response.end());
    }
  }

  std::vector<double> operator()(std::span<const double> values) const {
    // Working from the first value keeps a constant exact.
    std::vector<double> coefficients(values.size());
    for (std::size_t node = 1; node < values.size(); ++node) {
      for (std::size_t k = 0; k < values.size(); ++k)
        coefficients[k] += (values[node] - values[0]) * responses_[node][k];
    }
    for (double& coefficient : coefficients) coefficient += values[0];
    return coefficients;
  }

 private:
  /// The coefficients for a value of 1 at each node in turn.
  std::vector<std::vector<double>> responses_;
};

/// The weight of each of `count` coefficients at u.
inline std::vector<double> bernstein_basis(int count, double u) {
  std::vector<double> basis(count);
  basis[0] = 1;
  for (int degree = 1; degree < count; ++degree) {
    for (int k = degree; k >= 0; --k) basis[k] = basis[k] * (1 - u) + (k > 0 ? basis[k - 1] * u : 0);
  }
  return basis;
}

/// At u, by Horner's rule.
template <std::size_t N>
double value_at(const std::array<double, N>& polynomial, double u) {
  double value = polynomial[0];
  double weight = 1;  // a binomial times a power of u
  for (std::size_t k = 1; k < N; ++k) {
    weight *= u * (static_cast<double>(N - k) / static_cast<double>(k));
    value = value * (1 - u) + weight * polynomial[k];
  }
  return value;
}

/// The polynomial on [0, 1/2] and on [1/2, 1], each stretched to [0, 1], by de Casteljau's algorithm.
template <class Real, std::size_t N>
std::pair<std::array<Real, N>, std::array<Real, N>> halves(std::array<Real, N> right) {
  std::array<Real, N> left;
  for (std::size_t level = 0; level < N; ++level) {
    left[level] = right[0];
    for (std::size_t k = 0; k + level + 1 < N; ++k) right[k] = (right[k] + right[k + 1]) / 2;
  }
  return {left, right};
}

/// Whether the polynomial exceeds `level` everywhere. Touching it within rounding counts as no.
template <class Real, std::size_t N>
bool stays_above(const std::array<Real, N>& polynomial, const Real& level, int depth = 40) {
  if (!(polynomial.front() > level && polynomial.back() > level)) return false;
  if (std::ranges::all_of(polynomial, [&](const Real& coefficient) { return coefficient > level; })) return true;
  if (depth == 0) return false;
  const auto parts = halves(polynomial);
  return stays_above(parts.first, level, depth - 1) && stays_above(parts.second, level, depth - 1);
}

}  // namespace robustalign::detail
