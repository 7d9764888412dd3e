#pragma once

#include <robustalign/robust/detail/search.hpp>
#include <robustalign/robust/detail/staircase.hpp>

namespace robustalign::detail {

/// Shows that the end of a path across a region is in no maximal one, however well the path were to begin.
struct Cutoff {
  /// For each node, each coefficient's greatest value over the paths that reach it.
  CurveList best_before;
  /// Of some whole paths.
  Staircase known;
};

/// The known paths are those that are best in some coefficient.
Cutoff first_cutoff(const PathGraph& graph, const Region& region, const Search& search);

}  // namespace robustalign::detail
