#include <robustalign/ensemble/detail/ranges/distance_finder.hpp>
#include <robustalign/ensemble/detail/ranges/likelihood.hpp>
#include <robustalign/ensemble/detail/ranges/over_distances.hpp>
#include <robustalign/ensemble/detail/scored/forward_backward.hpp>
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/support/error.hpp>

#include "support/harness.hpp"

#include <cmath>

namespace robustalign::testing {
namespace {

TEST(Likelihood, TheFormulaForGapsAloneEqualsTheRecurrence) {
  for (const auto& [m, n] : {std::pair(0, 3), {1, 1}, {2, 9}, {30, 30}, {90, 140}}) {
    for (const auto& [open, extend] :
         {std::pair(0.0, 0.0), {20.0, 1.4}, {45.0, 0.0}, {1.0, 4.0}, {3.0, 50.0}, {55.0, 0.1}}) {
      const Scoring scoring{ScoreMatrix::match_mismatch(0, 0), {GapOpen{open}, GapExtend{extend}}};
      const detail::Weights weights(scoring, Beta(Temperature{1}));
      const detail::Grid grid{detail::Codes(m), detail::Codes(n)};
      EXPECT_NEAR(detail::log_z_of_gaps(m, n, weights.open.value(), weights.extend.value()),
                  detail::sweep(grid, detail::SumOfWeights(grid, weights)).log(), 1e-10)
          << m << " x " << n << ", gaps " << open << ", " << extend;
    }
  }
}

TEST(DistanceFinder, SlowAgreesWithTheWholeCurve) {
  const Beta beta(Temperature{1});
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const bool protein = seed % 2 == 0;
    const ScoringFamily family{
        RateModel::builtin(protein ? "dayhoff" : "k80"), {}, seed % 3 == 0 ? Mode::free_ends : Mode::global};
    const Pam distance{0.5 + static_cast<double>(seed) * (protein ? 11 : 3)};
    const std::vector<Sequence> both = unaligned_sequences(
        simulate_family(balanced_tree(2, distance), family.model,
                        {.length = 200, .insertion_rate = 1e-4, .deletion_rate = 1e-4, .seed = seed}));
    const DistanceEstimate whole = estimate_distance(both[0], both[1], family, beta);
    const detail::LikelyDistance quick =
        detail::DistanceFinder(family, beta)
            .find(detail::make_grid(both[0], both[1], family, {}),
                  optimal_alignments(both[0], both[1], family.at(Pam{100})).alignments.first(1)[0], {});
    EXPECT_NEAR(quick.distance / whole.distance, 1, 0.005);
    EXPECT_NEAR(quick.interval.low / whole.interval.low, 1, 0.005);
    EXPECT_NEAR(quick.interval.high / whole.interval.high, 1, 0.005);
  }
}

TEST(IntervalPosterior, AllDistancesShareOneBudgetAndListsKeepToTheMemory) {
  const Case given = random_case(1, 100, 100);
  const Beta beta(Temperature{1});
  const Limits ten_grids{.work = 10UL * 101 * 101};
  match_probabilities(given.a, given.b, given.scoring(), beta, {.limits = ten_grids});
  EXPECT_THROW(match_probabilities(given.a, given.b, given.family, {1, 1000}, beta, {.limits = ten_grids}), LimitError);
  EXPECT_THROW(match_probabilities(given.a, given.b, given.scoring(), Beta(0.01), {1e-29, true, {.memory = 210'000}}),
               LimitError);
}

}  // namespace
}  // namespace robustalign::testing
