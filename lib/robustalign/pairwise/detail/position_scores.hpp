#pragma once

#include <robustalign/model/detail/position_table.hpp>
#include <robustalign/model/scoring_set.hpp>
#include <robustalign/pairwise/detail/grid.hpp>

// Scores by position, as the engines take them: one for each cell of the grid.
namespace robustalign::detail {

/// Spells out a profile against the second sequence, and leaves a matrix of letters as it is. Throws InputError for a
/// table of another shape.
Scoring on_grid(Scoring scoring, const Grid& grid, const Limits& limits);

/// If one of its matrices goes by position, then all do in the result, and all forbid the same pairs.
ScoringSet on_grid(ScoringSet set, const Grid& grid, const Limits& limits);

/// A finite score that serves for kForbidden where best scores are sought. Without one of its pairs, an alignment pays
/// at most open + 2 extend more in each sequence. So it always gains by dropping a pair of this score.
inline double stand_in_for_forbidden(GapCosts gaps) {
  return -2 * (gaps.open + 2 * gaps.extend) - 1;
}

}  // namespace robustalign::detail
