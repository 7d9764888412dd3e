// Scores by position in all four engines, and the decision rules, against enumeration.
#include <robustalign/ensemble/sampler.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/robust/maximal_set.hpp>
#include <robustalign/support/error.hpp>

#include "support/enumeration.hpp"
#include "support/scoring_sets.hpp"

#include <cmath>
#include <map>
#include <set>

namespace robustalign::testing {
namespace {

using Chosen = std::set<Alignment>;

Chosen members_of(const AlignmentList& list) {
  const std::vector<Alignment> all = list.first(100'000);
  return {all.begin(), all.end()};
}

/// Small whole numbers, so that ties are common. Nothing is symmetric, and some pairs are forbidden.
struct TableCase {
  explicit TableCase(std::uint64_t seed) {
    detail::Random random(seed, 0);
    a.residues = random_residues(random, 1 + static_cast<int>(random.below(5)), "AC");
    b.residues = random_residues(random, 1 + static_cast<int>(random.below(5)), "AC");
    const auto whole = [&](std::uint64_t below) { return static_cast<double>(random.below(below)); };
    set = {.gap_open = Interval{whole(3), 2 + whole(3)},
           .gap_extend = Interval{whole(2), 1 + whole(2)},
           .mode = static_cast<Mode>(seed % 3)};
    for (std::uint64_t k = random.below(3); k < 3; ++k) {
      std::vector<double>& table = tables.emplace_back(a.residues.size() * b.residues.size());
      for (double& score : table) score = random.below(15) == 0 ? -HUGE_VAL : whole(9) - 4;
      set.matrices.push_back(ScoreMatrix::by_position("t", Alphabet::nucleotide, table, a.residues.size()));
    }
  }

  Scoring first() const { return set.corners()[0].at(Pam{1}); }
  double score(const Alignment& alignment, std::size_t table, double open, double extend) const {
    static const ScoreMatrix zeros = ScoreMatrix::by_position("", Alphabet::nucleotide, std::vector{0.0}, 1);
    auto sum = static_cast<double>(
        score_by_definition(alignment, a, b, {zeros, {GapOpen{open}, GapExtend{extend}}, set.mode}));
    for (const auto [i, j] : alignment) sum += tables[table][i * b.residues.size() + j];
    return sum;
  }
  /// For each allowed alignment, its scores on a grid of so many steps across the box.
  std::map<Alignment, std::vector<double>> scores(int steps) const {
    std::map<Alignment, std::vector<double>> all;
    const Interval open = set.gap_open.value();
    const Interval extend = set.gap_extend.value();
    for (const Alignment& alignment : all_alignments(a.residues.size(), b.residues.size())) {
      std::vector<double> own;
      for (std::size_t table = 0; table < tables.size(); ++table) {
        const double base = score(alignment, table, open.low, extend.low);
        const double by_open = score(alignment, table, open.high, extend.low) - base;
        const double by_extend = score(alignment, table, open.low, extend.high) - base;
        for (int x = 0; x <= steps; ++x) {
          for (int y = 0; y <= steps; ++y) own.push_back(base + (x * by_open + y * by_extend) / steps);
        }
      }
      if (std::ranges::all_of(own, [](double each) { return std::isfinite(each); })) all[alignment] = std::move(own);
    }
    return all;
  }

  Sequence a{"a", ""};
  Sequence b{"b", ""};
  std::vector<std::vector<double>> tables;
  ScoringSet set;
};

/// Those within `slack` of the best by a criterion other than maximal.
Chosen chosen_by_enumeration(const std::map<Alignment, std::vector<double>>& scores, Criterion criterion,
                             double slack) {
  std::vector<double> best = scores.begin()->second;
  for (const auto& [alignment, own] : scores)
    std::ranges::transform(best, own, best.begin(), [](double x, double y) { return std::max(x, y); });
  std::multimap<double, Alignment> by_loss;
  for (const auto& [alignment, own] : scores) {
    std::vector<double> regrets(own.size());
    std::ranges::transform(best, own, regrets.begin(), std::minus{});
    by_loss.emplace(criterion == Criterion::e_admissible ? std::ranges::min(regrets)
                    : criterion == Criterion::maximin    ? -std::ranges::min(own)
                    : criterion == Criterion::maximax    ? -std::ranges::max(own)
                                                         : std::ranges::max(regrets),
                    alignment);
  }
  Chosen chosen;
  for (const auto& [loss, alignment] : by_loss) {
    if (loss <= by_loss.begin()->first + slack) chosen.insert(alignment);
  }
  return chosen;
}

void expect_members(const MaximalSet& set, const Chosen& expected) {
  EXPECT_EQ(members_of(set.alignments()), expected);
  EXPECT_EQ(set.count(), std::to_string(expected.size()));
  Alignment core = *expected.begin();
  for (const Alignment& each : expected)
    std::erase_if(core, [&](ResiduePair at) { return !std::ranges::binary_search(each, at); });
  EXPECT_EQ(set.core(), core);
  for (const UncertainRegion& region : set.uncertain_regions(10'000)) {
    double shares = 0;
    for (const Alternative& way : region.alternatives) shares += way.share;
    EXPECT_NEAR(shares, 1, 1e-9);
  }
}

constexpr std::array kRules{Criterion::e_admissible, Criterion::maximin, Criterion::maximax, Criterion::minimax_regret};

TEST(ScoresByPosition, EnumerationChecksTheOptimaTheProbabilitiesAndTheSamples) {
  constexpr int kDraws = 1000;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    const TableCase given(seed);
    const Scoring scoring = given.first();
    const Beta beta(seed % 10 == 0 ? 30 : 0.7);  // the first is too cold for the vector code
    std::map<double, Chosen> by_score;
    std::map<ResiduePair, double> weights;
    double z = 0;
    for (const Alignment& each : all_alignments(given.a.residues.size(), given.b.residues.size())) {
      const double score = given.score(each, 0, scoring.gaps.open, scoring.gaps.extend);
      by_score[score].insert(each);
      z += std::exp(beta.value * score);
      for (const ResiduePair at : each) weights[at] += std::exp(beta.value * score);
    }
    const OptimalSet optima = optimal_alignments(given.a, given.b, scoring);
    EXPECT_EQ(optima.score, by_score.rbegin()->first);
    EXPECT_EQ(members_of(optima.alignments), by_score.rbegin()->second);
    const Posterior posterior = match_probabilities(given.a, given.b, scoring, beta, {0});
    EXPECT_NEAR(posterior.log_z, std::log(z), 1e-9);
    std::map<ResiduePair, double> shares;
    const Sampler sampler(given.a, given.b, scoring, beta);
    for (int k = 0; k < kDraws; ++k) {
      for (const ResiduePair at : sampler.draw(seed, k).alignment) shares[at] += 1.0 / kDraws;
    }
    for (const auto& [at, weight] : weights) {
      EXPECT_NEAR(weight_of(posterior.pairs, at), weight / z, 1e-9);
      EXPECT_NEAR(shares[at], weight / z, weight == 0 ? 0 : 0.07);
    }
  }
}

TEST(ScoresByPosition, EnumerationChecksTheMaximalSetAndEachCriterion) {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const TableCase given(seed);
    const auto scores = given.scores(1);
    Chosen maximal;
    for (const auto& own : scores) {
      const auto beats = [&](const auto& other) {
        return std::ranges::equal(other.second, own.second, std::greater{});
      };
      if (std::ranges::none_of(scores, beats)) maximal.insert(own.first);
    }
    const MaximalSet set = IntervalAligner(given.set).align(given.a, given.b);
    expect_members(set, maximal);
    // The places where these scores tie have small denominators, which this grid has.
    const auto fine = given.scores(48);
    for (const Criterion rule : kRules)
      expect_members(set.chosen_by(rule),
                     chosen_by_enumeration(rule == Criterion::e_admissible ? fine : scores, rule, 1e-9));
  }
}

TEST(Criteria, EnumerationChecksThemOverDistancesKappasAndBoxes) {
  for_each_case(60, 2, 5, [](const Case& given) {
    ScoringSet scorings = set_around(given);
    scorings.matrices.clear();
    if (scorings.models.empty()) return;
    std::map<Alignment, std::vector<double>> scores;
    const MaximalSet set = IntervalAligner(scorings).align(given.a, given.b);
    const Chosen maximal = members_of(set.alignments());
    for (const Scoring& scoring : scorings_across(scorings, 12, 4)) {
      for (const Alignment& each : maximal)
        scores[each].push_back(static_cast<double>(score_by_definition(each, given.a, given.b, scoring)));
    }
    // The grid misses the extremes by a little, and an optimum between its points by more.
    for (const Criterion rule : kRules) {
      const Chosen found = members_of(set.chosen_by(rule).alignments());
      const bool is_admissible = rule == Criterion::e_admissible;
      EXPECT_TRUE(std::ranges::includes(chosen_by_enumeration(scores, rule, is_admissible ? 1 : 0.05), found));
      EXPECT_TRUE(!is_admissible || std::ranges::includes(found, chosen_by_enumeration(scores, rule, 1e-9)));
      EXPECT_FALSE(found.empty());
    }
  });
}

ScoreMatrix filled_from(const ScoreMatrix& matrix, const Case& given) {
  std::vector<double> table;
  for (const char x : given.a.residues) {
    for (const char y : given.b.residues) table.push_back(matrix.score(x, y));
  }
  return ScoreMatrix::by_position("t", matrix.alphabet(), table, given.a.residues.size(), matrix.units_per_nat());
}

TEST(ScoresByPosition, ATableThatIsFilledFromAMatrixGivesItsResults) {
  for_each_case(25, 30, 90, [](const Case& given) {
    if (given.family.model.alphabet() != Alphabet::protein || given.a.residues.empty() || given.b.residues.empty())
      return;
    const ScoringSet by_letters{.matrices = {ScoreMatrix::builtin("blosum62"), ScoreMatrix::builtin("pam250")},
                                .gap_open = Interval{10, 12},
                                .mode = given.family.mode};
    ScoringSet tables = by_letters;
    tables.matrices[0] = filled_from(tables.matrices[0], given);
    const MaximalSet expected = IntervalAligner(by_letters).align(given.a, given.b);
    const Scoring matrix = by_letters.corners()[0].at(Pam{1});
    const Scoring table = tables.corners()[0].at(Pam{1});
    for_each_target([&] {
      const MaximalSet found = IntervalAligner(tables).align(given.a, given.b);
      EXPECT_EQ(found.count(), expected.count());
      EXPECT_EQ(found.core(), expected.core());
      EXPECT_EQ(optimal_alignments(given.a, given.b, table).count, optimal_alignments(given.a, given.b, matrix).count);
      EXPECT_NEAR(match_probabilities(given.a, given.b, table, Beta(0.3)).log_z,
                  match_probabilities(given.a, given.b, matrix, Beta(0.3)).log_z, 1e-9);
    });
    EXPECT_TRUE(std::ranges::includes(expected.core(),
                                      IntervalAligner(tables).align(given.a, given.b, {.work = 20'000}).core()));
    EXPECT_NEAR(probability_bounds(given.a, given.b, tables).bounds.at(0).upper,
                probability_bounds(given.a, given.b, by_letters).bounds.at(0).upper, 1e-9);
  });
}

TEST(Criteria, OnesThatWouldCompareDifferentUnitsAreRefused) {
  const MaximalSet set =
      IntervalAligner({.matrices = {ScoreMatrix::builtin("blosum62"), ScoreMatrix::builtin("pam250")}})
          .align({"a", "MKVLAW"}, {"b", "MKLW"});
  EXPECT_TRUE(contains(message_of<OptionError>([&] { set.chosen_by(Criterion::maximin); }), "different units"));
  EXPECT_EQ(set.chosen_by(Criterion::e_admissible).criterion(), Criterion::e_admissible);
}

}  // namespace
}  // namespace robustalign::testing
