#pragma once

#include <robustalign/pairwise/detail/path_set.hpp>
#include <robustalign/robust/detail/set_tables.hpp>

namespace robustalign::detail {

/// The maximal set, or the part of it that was proved within the limits.
struct Solution {
  bool complete = true;
  PathSet paths;
  /// Of each root of the paths.
  CurveList curves;
  Alignment core;
  Alignment undecided;
};

Solution solve(const Grid& grid, const SetTables& tables, const Limits& limits);

/// Of a complete solution, only these classes.
Solution with_classes(const Solution& whole, std::span<const std::size_t> kept, const MoveCurves& moves);

}  // namespace robustalign::detail
