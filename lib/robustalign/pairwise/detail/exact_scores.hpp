#pragma once

#include <robustalign/model/scoring.hpp>
#include <robustalign/pairwise/detail/completions.hpp>

#include <cmath>
#include <cstdint>

namespace robustalign::detail {

/// Rounds to the nearest, much quicker than std::llround.
inline std::int64_t in_fixed_point(double score, double scale) {
  return static_cast<std::int64_t>(score * scale + std::copysign(0.5, score));
}

/// A scoring in decimal fixed point, in which sums do not depend on their order. It has been through on_grid().
struct ExactScores {
  ExactScores(const Grid& grid, const Scoring& scoring);

  std::int64_t of(const Grid& grid, std::span<const ResiduePair> pairs, Gaps gaps) const {
    std::int64_t sum = fixed.of(gaps);
    for (const ResiduePair pair : pairs) sum += fixed.of(grid, pair);
    return sum;
  }
  double to_score(std::int64_t sum) const { return static_cast<double>(sum) / scale; }
  double score(const Grid& grid, const Alignment& alignment) const {
    return to_score(of(grid, alignment, grid.gaps_of(alignment)));
  }

  /// The largest size of a score or cost.
  double largest = 0;
  /// Units of fixed point in a score of 1.
  double scale = 1e11;
  FixedScores<std::int64_t> fixed;
};

}  // namespace robustalign::detail
