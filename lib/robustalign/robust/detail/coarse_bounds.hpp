#pragma once

#include <robustalign/pairwise/detail/corridor.hpp>
#include <robustalign/robust/detail/move_curves.hpp>

namespace robustalign::detail {

/// Bounds on each move's score, by layer.
struct Layers {
  std::vector<FixedScores<std::int32_t>> upper;
  std::vector<FixedScores<std::int32_t>> lower;
};

/// Polynomials of low degree above and below each move's curve. Each of their few coefficients, a layer, makes
/// an ordinary alignment problem, which vector code solves over the whole grid.
class CoarseBounds {
 public:
  explicit CoarseBounds(const MoveCurves& curves);

  /// A corridor that holds every maximal alignment.
  ///
  /// Take the best alignment at the middle distance as a reference. If a path leaves it and comes
  /// back, and the detour loses at every distance, then the path loses to the one that stayed.
  Corridor corridor(const Grid& grid, const Layers& layers, std::size_t max_edges) const;

  /// In fixed point for this grid. Each scoring of the set lies between one weighted mean of the upper layers and the
  /// same mean of the lower ones.
  Layers layers(const Grid& grid) const;
  std::size_t layer_count() const { return upper_.size(); }

 private:
  double scale_for(const Grid& grid) const;

  const MoveCurves& curves_;
  /// [layer][move]
  std::vector<std::vector<double>> upper_;
  std::vector<std::vector<double>> lower_;
  std::vector<double> middle_;
  double largest_ = 0;
};

}  // namespace robustalign::detail
