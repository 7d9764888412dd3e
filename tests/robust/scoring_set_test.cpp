#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/robust/detail/kappa_surface.hpp>
#include <robustalign/support/error.hpp>

#include "support/digest.hpp"
#include "support/enumeration.hpp"
#include "support/scoring_sets.hpp"

namespace robustalign::testing {
namespace {

TEST(SetOfScorings, EnumerationChecksThePlainRecursionAndTheEngine) {
  for_each_case(90, 1, 5, [](const Case& given) {
    const ScoringSet set = set_around(given);
    expect_classes(given, set, maximal_by_enumeration(given, scorings_across(set, 30, 2)));
  });
}

TEST(SetOfScorings, ThePlainRecursionChecksTheEngine) {
  for_each_case(24, 12, 22, [](const Case& given) {
    const ScoringSet set = set_around(given);
    if (set.corners().size() > 12) return;
    const Digest plain = plain_digest(given, set);
    const IntervalAligner aligner(set);
    for_each_target([&] { expect_agreement(aligner.align(given.a, given.b), plain); });
  });
}

TEST(SetOfScorings, AClassStaysWholeBesideAnotherThatSharesItsEnds) {
  ScoringSet set{.gap_open = Interval{11, 11}, .gap_extend = Interval{1, 1}};
  for (const char* name : {"blosum62", "pam250", "blosum45"}) set.matrices.push_back(ScoreMatrix::builtin(name));
  // LIAA- and LI-AA both score -7, -7 and -6, and LIA-A, which lies between them, -7, -8 and -6.
  EXPECT_EQ(IntervalAligner(set).align({"a", "IILML"}, {"b", "LIAA"}).class_count(), 2);
}

TEST(SetOfScorings, RegretsAndWinsMatchTheOptima) {
  for_each_case(16, 15, 30, [](const Case& given) {
    const ScoringSet scorings = set_around(given);
    const MaximalSet set = IntervalAligner(scorings).align(given.a, given.b);
    const Alignment least = set.alignments().first(1)[0];
    double regret = 0;
    for (const Scoring& scoring : scorings_across(scorings, 12, 2)) {
      regret = std::max(regret, optimal_alignments(given.a, given.b, scoring).score -
                                    alignment_score(least, given.a, given.b, scoring));
    }
    EXPECT_NEAR(set.classes()[0].regret, regret, 1e-5 + 0.02 * regret);
    std::set<std::size_t> corners;
    for (std::size_t k = 0; k < set.class_count(); ++k) {
      for (const Win& win : set.wins(k)) {
        const Pam middle{(win.range.low + win.range.high) / 2};
        EXPECT_NEAR(set.score_at(k, win.corner, middle),
                    optimal_alignments(given.a, given.b, set.corners()[win.corner].at(middle)).score, 1e-5);
        corners.insert(win.corner);
      }
    }
    EXPECT_EQ(corners.size(), set.corners().size());
  });
}

TEST(SetOfScorings, ALargerSetLosesNoMaximalAlignment) {
  for_each_case(40, 8, 20, [](const Case& given) {
    const ScoringSet larger = set_around(given);
    ScoringSet smaller = larger;
    smaller.matrices.resize(std::min<std::size_t>(smaller.matrices.size(), 1), ScoreMatrix::match_mismatch(1, 0));
    if (smaller.models.size() > 1) smaller.models.pop_back();
    for (std::optional<Interval>* ends : {&smaller.kappa, &smaller.gap_open, &smaller.gap_extend}) {
      if (*ends) (*ends)->high = (*ends)->low = ((*ends)->low + 2 * (*ends)->high) / 3;
    }
    const auto members = [&](const ScoringSet& set) {
      const std::vector<Alignment> all = IntervalAligner(set).align(given.a, given.b).alignments().first(20'000);
      return std::set(all.begin(), all.end());
    };
    const std::set<Alignment> more = members(larger);
    EXPECT_TRUE(more.size() == 20'000 || std::ranges::includes(more, members(smaller)));
  });
}

TEST(SetOfScorings, TheBoundsEncloseTheCoreAndTheWitnessesAreMaximal) {
  int settled_early = 0;
  for_each_case(30, 30, 55, [&](const Case& given) {
    const ScoringSet scorings = set_around(given);
    if (scorings.corners().size() > 4 || given.range.high > 3 * given.range.low) return;
    const IntervalAligner aligner(scorings);
    const MaximalSet whole = aligner.align(given.a, given.b);
    const auto ends = [&](const MaximalSet& set, std::size_t k) {
      return std::pair(set.score(k, Pam{set.range().low}),
                       set.score_at(k, set.corners().size() - 1, Pam{set.range().high}));
    };
    std::set<std::pair<double, double>> classes;
    for (std::size_t k = 0; k < whole.class_count(); ++k) classes.insert(ends(whole, k));
    for (const std::uint64_t work : {100, 30'000, 100'000, 300'000, 1'000'000}) {
      const MaximalSet part = aligner.align(given.a, given.b, {.work = work});
      Alignment at_most;
      std::ranges::merge(part.core(), part.undecided(), std::back_inserter(at_most));
      EXPECT_TRUE(std::ranges::includes(whole.core(), part.core()));
      EXPECT_TRUE(std::ranges::includes(at_most, whole.core()));
      for (std::size_t k = 0; k < part.class_count(); ++k) EXPECT_TRUE(classes.contains(ends(part, k)));
      settled_early += !part.complete() && part.undecided().empty() ? 1 : 0;
    }
  });
  EXPECT_GT(settled_early, 5);
}

TEST(SetOfScorings, ARegionSaysWhatDecidesIt) {
  // Two gaps bring the W's together, and gain what the matrix gives for that.
  const auto causes = [](const ScoringSet& scorings) {
    const MaximalSet set = IntervalAligner(scorings).align({"a", "CCCCWACCCC"}, {"b", "CCCCAWCCCC"});
    const RegionCauses found = set.causes(set.uncertain_regions().at(0));
    return std::tuple(found.distance, found.model, found.gaps);
  };
  const ScoreMatrix blosum = ScoreMatrix::builtin("blosum62");  // it gains 11 + 3 + 3
  const ScoreMatrix pam = ScoreMatrix::builtin("pam250");       // 17 + 6 + 6
  EXPECT_EQ(causes({.matrices = {blosum}, .gap_open = Interval{5, 12}}), std::tuple(false, false, true));
  EXPECT_EQ(causes({.matrices = {blosum, pam}}), std::tuple(false, true, false));
  EXPECT_EQ(causes({.models = {RateModel::builtin("dayhoff")}, .gap_open = Interval{17, 17}}),
            std::tuple(true, false, false));
}

TEST(SetOfScorings, ALeadMayFailBetweenTheValuesOfKappa) {
  constexpr int kNodes = 9;
  const auto exceeds = [](std::int64_t depth) {
    std::vector<detail::Piece> lead(kNodes);
    for (int node = 0; node < kNodes; ++node) {
      const double from_dip = detail::fit_node(node, kNodes) - 0.4;  // the nearest nodes are at 0.31 and 0.5
      lead[node].coefficients.fill(std::llround(1e9 * from_dip * from_dip) - depth);
    }
    return detail::KappaSurface(kNodes).exceeds(lead, std::vector<detail::Piece>(kNodes), 0);
  };
  EXPECT_TRUE(exceeds(-1000));
  EXPECT_FALSE(exceeds(1000));
}

TEST(SetOfScorings, PartsThatDoNotAgreeAreRefused) {
  const auto refusal = [](const ScoringSet& set) { return message_of<OptionError>([&] { set.corners(); }); };
  const RateModel lg = RateModel::builtin("lg");
  EXPECT_TRUE(contains(refusal({}), "needs a model"));
  EXPECT_TRUE(contains(refusal({{lg, RateModel::builtin("k80")}}), "another alphabet"));
  EXPECT_TRUE(contains(refusal({.models = {lg}, .kappa = Interval{1, 2}}), "nucleotides"));
  EXPECT_TRUE(contains(refusal({.models = {lg}, .gap_open = Interval{3, 2}}), "from low to high"));
}

}  // namespace
}  // namespace robustalign::testing
