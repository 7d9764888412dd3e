#pragma once

#include <robustalign/pairwise/detail/path_set.hpp>
#include <robustalign/robust/detail/coarse_bounds.hpp>
#include <robustalign/robust/detail/near_ties.hpp>

namespace robustalign::detail {

/// What depends on the scoring and the interval, and not on the sequences.
struct IntervalTables {
  IntervalTables(const ScoringFamily& family, PamRange range)
      : curves(family, range), bounds(curves), near_ties(curves) {}

  MoveCurves curves;
  CoarseBounds bounds;
  NearTies near_ties;
};

/// The maximal set, or the part of it that was proved within the limits.
struct Solution {
  bool complete = true;
  PathSet paths;
  /// Of each root of the paths.
  CurveList curves;
  Alignment core;
};

Solution solve(const Grid& grid, const IntervalTables& tables, const Limits& limits);

}  // namespace robustalign::detail
