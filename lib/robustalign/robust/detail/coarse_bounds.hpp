#pragma once

#include <robustalign/pairwise/detail/corridor.hpp>
#include <robustalign/robust/detail/move_curves.hpp>

namespace robustalign::detail {

/// Polynomials of low degree above and below each move's curve. Each of their few coefficients makes
/// an ordinary alignment problem, which vector code solves over the whole grid.
class CoarseBounds {
 public:
  explicit CoarseBounds(const MoveCurves& curves);

  /// A corridor that holds every maximal alignment.
  ///
  /// Take the best alignment at the middle distance as a reference. If a path leaves it and comes
  /// back, and the detour loses at every distance, then the path loses to the one that stayed.
  Corridor corridor(const Grid& grid, std::size_t max_edges) const;

 private:
  /// [lane][move]
  std::vector<std::vector<double>> upper_;
  std::vector<std::vector<double>> lower_;
  std::vector<double> middle_;
  int codes_;
  double largest_ = 0;
};

}  // namespace robustalign::detail
