// What the learned model is fitted with, against the library and against differences.
#include "fit/gradient.hpp"

#include "support/enumeration.hpp"
#include "support/five_state_cases.hpp"

#include <cmath>

namespace robustalign::testing {
namespace {

using tools::ResidueWeights;

/// A case in the form that the fitting takes.
struct FittingProblem {
  explicit FittingProblem(const detail::FiveStates& problem) : turns{problem.regime.touch, problem.regime.long_turn} {
    const detail::Regime& regime = problem.regime;
    for (const auto& [side, weights] : {std::pair(&problem.a, &a), std::pair(&problem.b, &b)}) {
      for (const detail::ResidueTerms& terms : side->terms) {
        weights->push_back({terms.after, terms.before, regime.short_open, terms.short_skip, regime.long_open,
                            regime.long_skip, terms.start, terms.end});
      }
    }
    for (int k = 0; k < problem.m() * problem.n(); ++k)
      odds.push_back(problem.odds({k / problem.n(), k % problem.n()}));
  }

  /// Writes each derivative in the place of its weight in `gradient`.
  double log_z(FittingProblem& gradient) const {
    const bool constrained = !partners_a.empty();
    const tools::GradientProblem problem{static_cast<int>(a.size()),
                                         static_cast<int>(b.size()),
                                         odds.data(),
                                         a.data(),
                                         b.data(),
                                         turns[0],
                                         turns[1],
                                         constrained ? partners_a.data() : nullptr,
                                         constrained ? partners_b.data() : nullptr};
    const tools::Gradient wanted{gradient.odds.data(), gradient.a.data(), gradient.b.data(), gradient.turns.data()};
    return tools::log_z_with_gradient(&problem, &wanted);
  }

  std::vector<double*> all_weights() {
    std::vector<double*> all{turns.data(), &turns[1]};
    for (double& weight : odds) all.push_back(&weight);
    for (std::vector<ResidueWeights>* side : {&a, &b}) {
      for (ResidueWeights& w : *side)
        all.insert(all.end(),
                   {&w.after, &w.before, &w.short_open, &w.short_skip, &w.long_open, &w.long_skip, &w.start, &w.end});
    }
    return all;
  }

  void constrain() {
    using tools::kAnyPartner;
    using tools::kNoPartner;
    partners_a = {kAnyPartner, 2, kNoPartner, kAnyPartner, 4, kAnyPartner};
    partners_b = {kAnyPartner, kAnyPartner, 1, kAnyPartner, 4, kNoPartner, kAnyPartner};
  }

  std::vector<double> odds;
  std::vector<ResidueWeights> a;
  std::vector<ResidueWeights> b;
  std::array<double, 2> turns;
  std::vector<std::int32_t> partners_a;
  std::vector<std::int32_t> partners_b;
};

TEST(Fitting, SumsEqualThoseOfTheLibraryAndOfEnumeration) {
  for (int seed = 0; seed < 6; ++seed) {
    const FiveStateCase large(seed, 40, 31);
    FittingProblem gradient(large.problem());
    EXPECT_NEAR(FittingProblem(large.problem()).log_z(gradient),
                detail::plain_regime_posterior(large.problem(), {}).log_z, 1e-9);

    const FiveStateCase small(seed, 6, 7);
    double holding = 0;
    for (const Alignment& alignment : all_alignments(6, 7)) {
      const bool forbidden =
          std::ranges::any_of(alignment, [](ResiduePair pair) { return pair.i == 2 || pair.j == 5; });
      if (!forbidden && common_pairs(alignment, {{1, 2}, {4, 4}}) == 2)
        holding += weight_by_definition(small.problem(), alignment);
    }
    FittingProblem problem(small.problem());
    problem.constrain();
    EXPECT_NEAR(problem.log_z(gradient), std::log(holding), 1e-5);
  }
}

TEST(Fitting, GradientsEqualDifferences) {
  for (int seed = 0; seed < 6; ++seed) {
    FittingProblem problem(FiveStateCase(seed, 6, 7).problem());
    for (double& odds : problem.odds) odds *= 1 + 10 * seed;  // so that rows are scaled too
    if (seed % 3 == 0) problem.constrain();
    FittingProblem gradient = problem;
    FittingProblem unused = problem;
    problem.log_z(gradient);
    const std::vector<double*> weights = problem.all_weights();
    const std::vector<double*> derivatives = gradient.all_weights();
    for (std::size_t k = 0; k < weights.size(); ++k) {
      constexpr double kStep = 1e-5;
      const double given = *weights[k];
      *weights[k] = given * std::exp(kStep);
      const double above = problem.log_z(unused);
      *weights[k] = given * std::exp(-kStep);
      ASSERT_NEAR((above - problem.log_z(unused)) / (2 * kStep), *derivatives[k], 1e-7)
          << "seed " << seed << ", weight " << k;
      *weights[k] = given;
    }
  }
}

}  // namespace
}  // namespace robustalign::testing
