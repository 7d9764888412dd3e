#include <robustalign/pairwise/detail/exact_scores.hpp>
#include <robustalign/pairwise/detail/replay.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/support/error.hpp>

#include "support/enumeration.hpp"

#include <boost/multiprecision/cpp_int.hpp>

namespace robustalign::testing {
namespace {

/// The plain recurrence, with the best score and its count as values.
struct BestAndCount {
  struct Value {
    std::int64_t score = 0;
    boost::multiprecision::cpp_int count;
  };
  static Value no_path() { return {}; }
  static Value empty_path() { return {0, 1}; }
  static Value either(const Value& x, const Value& y) {
    if (x.count == 0 || y.count == 0) return x.count == 0 ? y : x;
    return x.score == y.score ? Value{x.score, x.count + y.count} : x.score > y.score ? x : y;
  }
  Value then(const Value& x, ResiduePair pair) const { return {x.score + scores.fixed.of(grid, pair), x.count}; }
  Value then(const Value& x, detail::Gaps gaps) const { return {x.score + scores.fixed.of(gaps), x.count}; }

  detail::Grid grid;
  detail::ExactScores scores;
};

std::pair<double, std::string> plain_optimum(const Case& given) {
  const detail::Grid grid = detail::make_grid(given.a, given.b, given.family.model.alphabet(), given.family.mode, {});
  const BestAndCount paths{grid, {grid, given.scoring()}};
  const BestAndCount::Value best = detail::sweep(grid, paths);
  return {paths.scores.to_score(best.score), best.count.str()};
}

OptimalSet with_blosum62(const std::string& a, const std::string& b, double open = 11, double extend = 1,
                         Mode mode = Mode::global) {
  return optimal_alignments({"a", a}, {"b", b},
                            {ScoreMatrix::builtin("blosum62"), {GapOpen{open}, GapExtend{extend}}, mode});
}

TEST(Optimal, EqualsEnumerationInOrder) {
  for_each_case(400, 0, 6, [](const Case& given) {
    const Scoring scoring = given.scoring();
    long double best = -1e9;
    std::vector<Alignment> optima;
    for (const Alignment& alignment : all_alignments(given.a.residues.size(), given.b.residues.size())) {
      const long double score = score_by_definition(alignment, given.a, given.b, scoring);
      if (score > best + 1e-9) optima.clear();
      if (score > best - 1e-9) optima.push_back(alignment);
      best = std::max(best, score);
    }
    const auto [score, count] = plain_optimum(given);
    EXPECT_NEAR(score, static_cast<double>(best), 1e-9);
    EXPECT_EQ(count, std::to_string(optima.size()));
    EXPECT_EQ(optimal_alignments(given.a, given.b, scoring).alignments.first(1000), optima);
  });
}

TEST(Optimal, VectorCodeEqualsThePlainRecurrence) {
  for_each_case(150, 7, 70, [](const Case& given) {
    const auto plain = plain_optimum(given);
    const Scoring scoring = given.scoring();
    const detail::Grid grid = detail::make_grid(given.a, given.b, scoring.matrix.alphabet(), scoring.mode, {});
    for_each_target([&] {
      const OptimalSet set = optimal_alignments(given.a, given.b, scoring);
      EXPECT_EQ(std::pair(set.score, set.count), plain);
      const Alignment first = set.alignments.first(1).at(0);
      EXPECT_EQ(alignment_score(first, given.a, given.b, scoring), set.score);
      EXPECT_EQ(detail::first_best_alignment(grid, detail::ExactScores(grid, scoring).fixed).alignment, first);
    });
  });
}

TEST(Optimal, FollowsTheGapConventions) {
  EXPECT_EQ(with_blosum62("WWAAWW", "WWWW").score, 32);
  EXPECT_EQ(with_blosum62("AAAWW", "WW").score, 9);
  EXPECT_EQ(with_blosum62("AAAWW", "WW", 11, 1, Mode::free_ends).score, 22);
  EXPECT_EQ(with_blosum62("WAAW", "WW", 1, 4).score, 17);
  EXPECT_EQ(with_blosum62("WAAW", "WAW").count, "2");
}

TEST(Optimal, NeitherCountsNorScoresOverflow) {
  EXPECT_EQ(with_blosum62(std::string(70, 'A'), std::string(35, 'A'), 1, 1).count, "112186277816662845432");
  EXPECT_EQ(with_blosum62(std::string(3000, 'W'), std::string(3000, 'W')).score, 33000);
  EXPECT_EQ(with_blosum62(std::string(5000, 'W'), "W", 1e6, 1e6).score, 11 - 4999e6);
}

TEST(Optimal, DecimalTiesAreExact) {
  // Two gaps of 0.15 tie with a mismatch of -0.3, and 0.1 + 0.2 with 0.3, which doubles deny.
  const Scoring scoring{ScoreMatrix::match_mismatch(0.1, -0.3), {GapOpen{0.15}, GapExtend{0.2}}};
  const OptimalSet set = optimal_alignments({"a", "AAACAAA"}, {"b", "AAAGAAA"}, scoring);
  EXPECT_EQ(set.score, 0.3);
  EXPECT_EQ(set.count, "2");
}

TEST(Optimal, TooManyTiesStillGiveTheScoreAndOneAlignment) {
  const Scoring scoring{ScoreMatrix::builtin("blosum62"), {GapOpen{1}, GapExtend{1}}};
  const OptimalSet set =
      optimal_alignments({"a", std::string(600, 'A')}, {"b", std::string(300, 'A')}, scoring, {.memory = 1 << 20});
  EXPECT_FALSE(set.complete);
  EXPECT_EQ(set.score, 900);
  EXPECT_EQ(set.alignments.first(2).at(0).back(), (ResiduePair{299, 299}));
}

TEST(Replay, ShowsEveryRowInReverseAtAnyBudget) {
  for (const std::size_t bytes : {1, 200, 1000, 100'000}) {
    for (const int last : {0, 1, 4, 5, 17, 300}) {
      const detail::RowRecurrence<int> squares{
          last, 1, 1, [](int* row, int* odd) { *row = 0, *odd = -1; },
          [](int, const int* previous, int* row, int* odd) { *row = *previous + (*odd += 2); }};
      int expected = last;
      detail::Replay<int>(squares, bytes).run([&](int index, const int* row) {
        EXPECT_EQ(index, expected--);
        EXPECT_EQ(*row, index * index);
      });
      EXPECT_EQ(expected, -1);
    }
  }
}

}  // namespace
}  // namespace robustalign::testing
