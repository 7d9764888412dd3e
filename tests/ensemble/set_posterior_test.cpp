#include <robustalign/ensemble/posterior.hpp>

#include "support/scoring_sets.hpp"

namespace robustalign::testing {
namespace {

TEST(ProbabilityBounds, HoldOverAFineGridToWithinTheirError) {
  for_each_case(14, 8, 18, [](const Case& given) {
    const ScoringSet set = set_around(given);
    if (set.kappa && set.gap_open && set.gap_extend) return;  // the grid would be too large
    const IntervalPosterior found = probability_bounds(given.a, given.b, set, Temperature{1}, {0});
    std::vector<ProbabilityBounds> on_grid(found.bounds.size(), {1, 0});
    for (const Scoring& scoring : scorings_across(set, 15, 5)) {
      const Posterior one = match_probabilities(given.a, given.b, scoring,
                                                Beta(Temperature{1}, scoring.matrix.units_per_nat()), {0, false});
      for (std::size_t k = 0; k < on_grid.size(); ++k) {
        const double p = weight_of(one.pairs, found.average.pairs[k].pair());
        on_grid[k] = {std::min(on_grid[k].lower, p), std::max(on_grid[k].upper, p)};
      }
    }
    EXPECT_LT(found.error, 0.02);
    for (std::size_t k = 0; k < on_grid.size(); ++k) {
      const auto [lower, upper] = found.bounds[k];
      EXPECT_LE(lower - found.error, on_grid[k].lower + 1e-6);
      EXPECT_GE(upper + found.error, on_grid[k].upper - 1e-6);
      EXPECT_LT(upper - lower, on_grid[k].upper - on_grid[k].lower + 0.05);
      EXPECT_TRUE(lower <= found.average.pairs[k].weight && found.average.pairs[k].weight <= upper);
    }
  });
}

}  // namespace
}  // namespace robustalign::testing
