#include <robustalign/msa/detail/confidence/confidence.hpp>

#include "support/families.hpp"

#include <cmath>

namespace robustalign::testing {
namespace {

detail::Family family_of(std::initializer_list<const char*> rows, int backbone) {
  std::vector<Sequence> sequences;
  for (const char* row : rows) sequences.push_back({"", row});
  detail::Family family(loose_blocks(sequences), Alphabet::protein);
  family.backbone = backbone;
  return family;
}

TEST(Evidence, EqualsItsDefinitionAndLeavesOutStrangersAndUnknownLetters) {
  // One column holds the first residue of each. Member 3 is an X, and member 4 a stranger.
  const detail::Family family = family_of({"AC", "AD", "A", "X", "A"}, 5);
  const detail::Columns columns{{0, 1}, {0, 2}, {0}, {0}, {0}};
  std::vector<detail::Matches> matches(10, {{0, 0, 0.9F}});
  matches[0] = {{0, 0, 0.8F}, {0, 1, 0.2F}};  // members 0 and 1
  matches[1] = {{0, 0, 0.4F}};                // 0 and 2
  matches[4] = {{0, 0, 0.6F}};                // 1 and 2
  const auto evidence = detail::evidence_for(family, columns, {{1, 1, 1, 1, 0}, true}, matches, matches);
  const detail::Evidence& first = evidence[0][0];
  EXPECT_EQ(first.others, 2);
  EXPECT_NEAR(first.direct, (0.8 + 0.4) / 2, 1e-6);
  EXPECT_NEAR(first.by_relative, 0.8 * (0.8 + 0.6) / 2, 1e-6);
  EXPECT_NEAR(first.of_column, (0.6 + 0.7 + 0.5) / 3, 1e-6);
  EXPECT_NEAR(first.agreement, (1.2 + 0.001) / ((1.0 + 0.8) / 2 + 0.4 + 0.004), 1e-6);
  EXPECT_EQ(evidence[0][1].others, 0);
}

/// A backbone of two residues in one column. The calibration gives each the outward chance 0.8.
struct OneColumn {
  explicit OneColumn(std::initializer_list<const char*> rows) : family(family_of(rows, 2)) {}

  void place(int member, int neighbour, float probability) {
    model.add(member, 1, std::vector{detail::Neighbour{{{{0, 0, probability}}}, neighbour, 1}}, columns);
  }

  detail::Family family;
  detail::Columns columns = detail::Columns(family.members.size(), {0});
  detail::Kinship kinship{std::vector<double>(family.members.size(), 1), true};
  detail::ConfidenceModel model{
      family, kinship, std::vector(2, std::vector{detail::Evidence{.others = 1}}), {std::log(4.0F)}};
};

TEST(ConfidenceModel, IsTheMeanOverThePairsOfItsDefinition) {
  OneColumn one({"A", "C", "D", "E"});
  one.place(2, 0, 0.9F);  // it hangs on the root of member 0
  one.place(3, 1, 0.2F);  // its tie is weak, so it founds a root with the outward chance 0.2 * 0.8
  const std::array<std::array<double, 4>, 4> pairs{{{0, 0.8, 0.9, 0.8 * 0.16},
                                                    {0.8, 0, 0.9 * 0.8, 0.8 * 0.16},
                                                    {0.9, 0.9 * 0.8, 0, 0.9 * 0.8 * 0.16},
                                                    {0.16, 0.16, 0.9 * 0.16, 0}}};
  const detail::Confidences found = one.model.finish(one.kinship, one.columns, 1);
  double of_column = 0;
  for (std::size_t u = 0; u < 4; ++u) {
    const double mean = (pairs[u][0] + pairs[u][1] + pairs[u][2] + pairs[u][3]) / 3;
    EXPECT_NEAR(found.of_residues[u][0], mean, 1e-5) << u;
    EXPECT_NEAR(found.of_members[u], mean, 1e-5) << u;
    of_column += mean / 4;
  }
  EXPECT_NEAR(found.of_columns[0], of_column, 1e-5);
}

TEST(ConfidenceModel, CopiesAreSureAndAStrangerLowersNoOtherRow) {
  OneColumn one({"A", "C", "D"});
  one.family.members[0].copies = 3;
  one.place(2, 0, 0.01F);
  one.kinship.related[2] = 0.1;
  const detail::Confidences found = one.model.finish(one.kinship, one.columns, 1);
  EXPECT_NEAR(found.of_residues[0][0], (2 + 0.8) / 3, 1e-5);
  EXPECT_NEAR(found.of_residues[1][0], 0.8, 1e-5);
  EXPECT_LT(found.of_residues[2][0], 0.01);
}

}  // namespace
}  // namespace robustalign::testing
