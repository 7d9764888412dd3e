#include <robustalign/pairwise/detail/exact_scores.hpp>

#include <robustalign/pairwise/detail/position_scores.hpp>

#include <cmath>

namespace robustalign::detail {

ExactScores::ExactScores(const Grid& grid, const Scoring& scoring)
    : largest(std::max(scoring.gaps.open, scoring.gaps.extend)) {
  const PositionTable* const table = scoring.matrix.positions();
  const std::span<const double> scores =
      table != nullptr ? std::span<const double>(table->scores) : scoring.matrix.scores();
  const double stand_in = stand_in_for_forbidden(scoring.gaps);
  for (const double score : scoring.matrix.scores()) largest = std::max(largest, std::abs(score));
  if (table != nullptr) largest = std::max({largest, table->largest, table->forbids ? -stand_in : 0});
  // Past 2^50 units of fixed point, a double no longer tells which decimal was meant.
  const double allowed = std::min(largest_scale<std::int64_t>(grid, largest), 0x1p50 / largest);
  while (scale > allowed) scale /= 10;
  const auto to_fixed = [&](double score) { return in_fixed_point(score == kForbidden ? stand_in : score, scale); };
  fixed = {table != nullptr ? grid.n() : code_count(scoring.matrix.alphabet()),
           std::vector<std::int64_t>(scores.size()), to_fixed(scoring.gaps.open), to_fixed(scoring.gaps.extend),
           table != nullptr};
  std::ranges::transform(scores, fixed.match.begin(), to_fixed);
}

}  // namespace robustalign::detail
