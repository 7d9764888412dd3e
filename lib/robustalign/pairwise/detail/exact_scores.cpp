#include <robustalign/pairwise/detail/exact_scores.hpp>

#include <cmath>

namespace robustalign::detail {

ExactScores::ExactScores(const Grid& grid, const Scoring& scoring)
    : largest(std::max(scoring.gaps.open, scoring.gaps.extend)) {
  const std::span<const double> scores = scoring.matrix.scores();
  for (const double score : scores) largest = std::max(largest, std::abs(score));
  // Past 2^50 units of fixed point, a double no longer tells which decimal was meant.
  const double allowed = std::min(largest_scale<std::int64_t>(grid, largest), 0x1p50 / largest);
  while (scale > allowed) scale /= 10;
  const auto to_fixed = [&](double score) {
    return static_cast<std::int64_t>(score * scale + std::copysign(0.5, score));
  };
  fixed = {code_count(scoring.matrix.alphabet()), std::vector<std::int64_t>(scores.size()), to_fixed(scoring.gaps.open),
           to_fixed(scoring.gaps.extend)};
  std::ranges::transform(scores, fixed.match.begin(), to_fixed);
}

}  // namespace robustalign::detail
