#pragma once

#include <robustalign/pairwise/detail/path_graph.hpp>
#include <robustalign/robust/detail/move_curves.hpp>

namespace robustalign::detail {

/// One pair's problem, and what is left of its limits.
struct Search {
  const Grid& grid;
  const MoveCurves& curves;
  Limits limits;
  std::uint64_t steps = 0;

  std::size_t pieces() const { return curves.pieces(); }
  std::int64_t margin() const { return curves.margin(grid); }
  void edge_curve(const PathGraph& graph, const Edge& edge, Curve curve) const {
    curves.sum(grid, graph.pairs_of(edge), edge.gaps, curve);
  }
  bool out_of_steps() const {
    heed_cancellation();
    return steps > limits.work;
  }
  bool has_steps(std::uint64_t more) const { return steps <= limits.work && more <= limits.work - steps; }
  bool fits(double bytes) const { return bytes <= static_cast<double>(limits.memory); }
};

}  // namespace robustalign::detail
