#pragma once

#include <robustalign/robust/detail/move_curves.hpp>

namespace robustalign::detail {

/// A score over a rectangle of ln t and ln kappa, by its Bernstein coefficients, in units of fixed point. It lies
/// between the least and the greatest of them, and those at the vertices are values.
class Patch {
 public:
  /// Of curve - base on one piece of the distances, across the values of kappa that begin at `corner`.
  Patch(const MoveCurves& moves, ConstCurve curve, ConstCurve base, std::size_t corner, std::size_t piece);

  std::size_t size() const { return rows_.size() * kCoefficients; }
  /// Vertices 0 and 1 have the lowest kappa, and 0 and 2 the lowest distance.
  double at_vertex(int vertex) const;
  /// No less than the most by which it exceeds the other anywhere.
  double most_above(const Patch& other) const;
  std::pair<Patch, Patch> split(bool along_kappa) const;
  /// Raises `greatest` to within `tolerance` of the maximum.
  void raise_to_maximum(double& greatest, double tolerance) const;

 private:
  using Row = std::array<double, kCoefficients>;
  Patch() = default;
  bool bends_more_in_kappa() const;

  /// [coefficient in kappa][coefficient in t]
  std::vector<Row> rows_;
};

}  // namespace robustalign::detail
