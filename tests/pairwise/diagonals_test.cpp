#include <robustalign/pairwise/detail/anchors.hpp>
#include <robustalign/pairwise/detail/diagonals.hpp>
#include <robustalign/pairwise/detail/exact_scores.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/robust/maximal_set.hpp>

#include "support/enumeration.hpp"
#include "support/long_pairs.hpp"

namespace robustalign::testing {
namespace {

using Fixed = std::int64_t;

detail::Grid grid_for(const Sequence& a, const Sequence& b, const Scoring& scoring) {
  return detail::make_grid(a, b, scoring.matrix.alphabet(), scoring.mode, {});
}

TEST(Diagonals, HoldEveryAlignmentThatReachesTheMark) {
  for_each_case(150, 1, 6, [](const Case& given) {
    const detail::Grid grid = grid_for(given.a, given.b, given.scoring());
    const detail::ExactScores exact(grid, given.scoring());
    for (const Alignment& alignment : all_alignments(grid.m(), grid.n())) {
      const detail::Diagonals proved =
          detail::diagonals_reaching(grid, exact.fixed, exact.of(grid, alignment, grid.gaps_of(alignment)));
      // With both orders of the gaps between two pairs.
      ResiduePair from;
      for (const ResiduePair to : alignment) {
        ASSERT_LE(proved.first, from.j - to.i);
        ASSERT_GE(proved.last, to.j - from.i);
        from = {to.i + 1, to.j + 1};
      }
    }
  });
}

TEST(Diagonals, AllOfThemGiveTheCompletionsOfTheVectorCode) {
  for_each_case(200, 1, 40, [](const Case& given) {
    const detail::Grid grid = grid_for(given.a, given.b, given.scoring());
    const std::array layers{detail::ExactScores(grid, given.scoring()).fixed};
    const detail::Reference<Fixed> reference(grid, detail::first_best_alignment(grid, layers[0]).alignment, layers);
    for (const detail::Reference<Fixed>* followed :
         {static_cast<const detail::Reference<Fixed>*>(nullptr), &reference}) {
      std::array<std::vector<Fixed>, 2> found;
      const auto into = [&](std::vector<Fixed>& scores) {
        return [&](const detail::CompletionRow<Fixed>& row) {
          for (int j = 0; j <= grid.n(); ++j) scores.push_back(row.at(j));
          if (followed == nullptr) scores.push_back(row.best_total);
        };
      };
      detail::for_each_completion_row<Fixed>(grid, layers, followed, into(found[0]));
      detail::for_each_row_within<Fixed>({-grid.m(), grid.n()}, grid, layers, followed, into(found[1]));
      ASSERT_EQ(found[0], found[1]);
    }
  });
}

TEST(Anchors, AreExactInOrderAndAvoidRepeatsAndRearrangements) {
  for (const auto& [kind, a, b] : long_pairs(2000)) {
    ResiduePair from;
    int covered = 0;
    for (const auto [i, j, length] : detail::anchors_between(
             detail::encode(a, Alphabet::nucleotide), detail::encode(b, Alphabet::nucleotide), Alphabet::nucleotide)) {
      EXPECT_TRUE(i >= from.i && j >= from.j && a.residues.substr(i, length) == b.residues.substr(j, length)) << kind;
      EXPECT_FALSE(kind.ends_with("repeat") && i < 1030 && i + length > 1020) << kind;
      from = {i + length, j + length};
      covered += length;
    }
    EXPECT_GT(covered, 1500) << kind;
  }
  const detail::Codes codes = detail::encode(long_pairs(2000)[0].a, Alphabet::nucleotide);
  detail::Codes rotated = codes;
  std::rotate(rotated.begin(), rotated.begin() + 900, rotated.end());
  EXPECT_TRUE(detail::anchors_between(codes, rotated, Alphabet::nucleotide).empty());
}

// The recurrence of grid.hpp, for the best score and the number of paths that have it.
struct CountedBest {
  struct Value {
    Fixed score;
    double count;
  };
  const detail::Grid& grid;
  const detail::FixedScores<Fixed>& scores;

  static Value no_path() { return {detail::kNever<Fixed>, 0}; }
  static Value empty_path() { return {0, 1}; }
  static Value either(Value a, Value b) {
    return a.score == b.score ? Value{a.score, a.count + b.count} : a.score > b.score ? a : b;
  }
  template <class Move>
  Value then(Value value, Move move) const {
    if constexpr (std::is_same_v<Move, ResiduePair>) {
      return {value.score + scores.of(grid, move), value.count};
    } else {
      return {value.score + scores.of(move), value.count};
    }
  }
};

TEST(Diagonals, SlowLongPairsKeepTheirOptimaAndTheirMaximalSets) {
  int turn = 0;
  for (const auto& [kind, a, b] : long_pairs(4200)) {
    const ScoringFamily family{RateModel::builtin("k80"), {}, static_cast<Mode>(turn++ % 3)};
    const Scoring scoring = family.at(Pam{20});
    const detail::Grid grid = grid_for(a, b, scoring);
    const detail::ExactScores exact(grid, scoring);
    ASSERT_TRUE(detail::proved_diagonals<Fixed>(grid, {&exact.fixed, 1}, nullptr, 0)) << kind;
    const CountedBest::Value whole = detail::sweep(grid, CountedBest{grid, exact.fixed});
    const OptimalSet optima = optimal_alignments(a, b, scoring);
    EXPECT_EQ(optima.score, exact.to_score(whole.score)) << kind;
    EXPECT_EQ(std::stod(optima.count), whole.count) << kind;
    EXPECT_EQ(maximal_alignments(a, b, family, {20, 20}).count(), optima.count) << kind;
  }
}

}  // namespace
}  // namespace robustalign::testing
