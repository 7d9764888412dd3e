#pragma once

#include <robustalign/robust/detail/bernstein.hpp>
#include <robustalign/robust/detail/curve.hpp>

namespace robustalign::detail {

/// The scores between the values of kappa that a set has corners for. Through those runs a polynomial in ln kappa,
/// each of whose Bernstein coefficients is a piece in ln t.
class KappaSurface {
 public:
  explicit KappaSurface(int nodes) : nodes_(nodes), interpolator_(nodes) {}

  int nodes() const { return nodes_; }
  std::vector<double> coefficients(std::span<const double> at_nodes) const { return interpolator_(at_nodes); }
  /// At u from 0 to 1, from the values at the nodes.
  double value(std::span<const double> at_nodes, double u) const;
  /// Whether a exceeds b by more than `margin` at every distance and kappa. Both hold one curve for each node in turn.
  bool exceeds(ConstCurve a, ConstCurve b, std::int64_t margin) const;

 private:
  int nodes_;
  Interpolator interpolator_;
};

}  // namespace robustalign::detail
