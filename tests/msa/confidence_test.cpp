#include <robustalign/msa/detail/confidence/splitting.hpp>
#include <robustalign/support/detail/random.hpp>

#include "support/families.hpp"

#include <cmath>
#include <map>
#include <set>

namespace robustalign::testing {
namespace {

using detail::ColumnTree;

/// By node.
std::vector<std::set<int>> leaves_below(const ColumnTree& tree, int leaves) {
  std::vector<std::set<int>> below;
  for (int leaf = 0; leaf < leaves; ++leaf) below.push_back({leaf});
  for (const auto [left, right] : tree.joins()) {
    std::set<int> both = below[left];
    both.insert(below[right].begin(), below[right].end());
    below.push_back(both);
  }
  return below;
}

ColumnTree random_column_tree(int leaves, detail::Random& random) {
  std::vector<ColumnTree::Edge> edges;
  for (int k = 0; k < leaves * leaves; ++k) {
    if (k / leaves < k % leaves && random.uniform() < 0.2)
      edges.push_back({k / leaves, k % leaves, static_cast<float>(random.uniform())});
  }
  ColumnTree tree;
  tree.build(leaves, edges);
  return tree;
}

TEST(ColumnTree, HoldsAllLeavesAndKnowsWhereTwoMeet) {
  for (int leaves = 1; leaves < 30; ++leaves) {
    detail::Random random(leaves, 0);
    const ColumnTree tree = random_column_tree(leaves, random);
    const std::vector<std::set<int>> below = leaves_below(tree, leaves);
    ASSERT_EQ(below.size(), 2 * leaves - 1);
    ASSERT_EQ(below.back().size(), leaves);
    for (int k = 0; k < leaves - 1; ++k) {
      for (const int u : below[tree.joins()[k].left]) {
        for (const int v : below[tree.joins()[k].right]) EXPECT_EQ(tree.join_of(u, v), k);
      }
    }
  }
}

TEST(ColumnTree, OneStrongPairDoesNotJoinTwoGroupsBeforeTheirOwnMembers) {
  // The even leaves are one group and the odd ones another. Leaves 4 and 5 are further from their groups.
  std::vector<ColumnTree::Edge> edges;
  for (int u = 0; u < 6; ++u) {
    for (int v = u + 1; v < 6; ++v) edges.push_back({u, v, u % 2 != v % 2 ? 0 : v < 4 ? 0.99F : 0.55F});
  }
  edges[0].score = 0.85F;
  ColumnTree tree;
  tree.build(6, edges);
  const std::set<int> side = leaves_below(tree, 6)[tree.joins().back().left];
  EXPECT_TRUE(side == (std::set{0, 2, 4}) || side == (std::set{1, 3, 5}));
}

TEST(ColumnChances, ExpectedHomologsAreTheSumOverThePairs) {
  for (int leaves = 2; leaves < 20; ++leaves) {
    detail::Random random(leaves, 1);
    const ColumnTree tree = random_column_tree(leaves, random);
    std::vector<float> of_joins(leaves - 1);
    std::vector<double> weights(leaves);
    for (float& chance : of_joins) chance = static_cast<float>(random.uniform());
    for (double& weight : weights) weight = static_cast<double>(random.below(4));
    const std::vector<double> found = detail::ColumnChances(tree.joins(), of_joins).expected_homologs(weights);
    for (int u = 0; u < leaves; ++u) {
      double sum = 0;
      for (int v = 0; v < leaves; ++v) sum += u == v ? 0 : weights[v] * of_joins[tree.join_of(u, v)];
      EXPECT_NEAR(found[u], sum, 1e-9);
    }
  }
}

TEST(ColumnChances, AJoinThatStaysConnectsTheHeaviestPartOfEachSide) {
  const std::vector<ColumnTree::Join> joins{{0, 1}, {2, 3}, {4, 5}};
  const detail::ColumnChances chances(joins, {0.2F, 0.9F, 0.6F});
  const std::vector<double> weights{1, 5, 1, 1};
  EXPECT_EQ(chances.parts(0, weights), (std::vector{0, 0, 0, 0}));
  EXPECT_EQ(chances.parts(0.5, weights), (std::vector{1, 0, 0, 0}));
  EXPECT_EQ(chances.parts(0.7, weights), (std::vector{2, 0, 1, 1}));
}

TEST(Splitting, TwoStackedStretchesComeOneAfterTheOther) {
  const detail::Columns columns{{0, 1, 2, 3, 4}, {0, 1, 3, 4}};
  const detail::SplitAlignment split = detail::laid_out(columns, 5, {{0, 0, 0, 1, 0}, {0, 1, 0, 0}});
  EXPECT_EQ(split.columns, (detail::Columns{{0, 1, 2, 3, 6}, {0, 4, 5, 6}}));
  EXPECT_EQ(split.origins, (std::vector{0, 1, 2, 3, 1, 3, 4}));
  EXPECT_EQ(split.heirs, (std::vector{0, 1, 2, 5, 6}));
}

TEST(Splitting, KeepsEachRowInOrderAndJoinsNothingNew) {
  for (int seed = 0; seed < 200; ++seed) {
    constexpr int kWidth = 12;
    detail::Random random(seed, 2);
    const std::size_t most_parts = 1 + seed % 3;
    detail::Columns columns(4);
    detail::Columns parts(4);
    for (int k = 0; k < 4 * kWidth; ++k) {
      if (random.below(3) == 0) continue;
      columns[k / kWidth].push_back(k % kWidth);
      parts[k / kWidth].push_back(static_cast<int>(random.below(most_parts)));
    }
    const detail::SplitAlignment split = detail::laid_out(columns, kWidth, parts);
    EXPECT_TRUE(most_parts > 1 || split.columns == columns);
    std::map<int, int> part_of_column;
    for (std::size_t x = 0; x < columns.size(); ++x) {
      for (std::size_t i = 0; i < columns[x].size(); ++i) {
        const int column = split.columns[x][i];
        EXPECT_TRUE(i == 0 || split.columns[x][i - 1] < column);
        EXPECT_EQ(split.origins[column], columns[x][i]);
        EXPECT_EQ(part_of_column.emplace(column, parts[x][i]).first->second, parts[x][i]);
      }
    }
  }
}

TEST(RowLink, HasTheProbabilitiesOfThePairsThatShareAColumn) {
  // Residues 0 and 2 share columns with residues 0 and 1 of the other row. The columns' numbers are in no order.
  const detail::Comparison comparison{.unmixed = {{{0, 0, 0.8F}, {1, 0, 0.2F}, {2, 1, 0.4F}}}};
  const detail::RowLink link(1, comparison, {{0, 0, 0.3F}}, std::vector{7, 8, 2}, std::vector{7, 2, 5});
  EXPECT_NEAR(link.at(0).direct.value(), 0.8, 0.01);
  EXPECT_NEAR(link.at(0).elsewhere.value(), 0.1, 0.01);
  EXPECT_NEAR(link.at(0).pooled.value(), 0.3, 0.01);
  EXPECT_NEAR(link.at(2).nearby.value(), (0.8 + 0.4) / 2, 0.01);
  EXPECT_NEAR(link.at(2).region.value(), (0.9 + 0.4) / 2, 0.01);
  EXPECT_EQ(link.at(2).pooled.value(), 0);
}

TEST(Confidences, CopiesAreSureAndNeitherAStrangerNorAnXLowersAnotherRow) {
  const std::vector<Sequence> sequences{{"", "A"}, {"", "C"}, {"", "D"}, {"", "X"}};
  detail::Family family(loose_blocks(sequences), Alphabet::protein);
  family.members[0].copies = 3;
  std::vector<double> weights(detail::Calibration::kNumbers);
  weights[detail::Calibration::kWeights - 1] = std::log(4.0);  // every pair gets 0.8
  const detail::Confidences found =
      detail::confidences_of({family, detail::Columns(4, {0}), 1, detail::RowLinks(4)},
                             {{{}, {}, {.group = 1}, {}}, true}, detail::Calibration(weights), 1);
  EXPECT_NEAR(found.of_residues[0][0], (2 + 0.8) / 3, 1e-5);
  for (const int x : {1, 2, 3}) EXPECT_NEAR(found.of_members[x], 0.8, 1e-5);
  EXPECT_NEAR(found.of_columns[0], (2 + 2 * 0.8) / 4, 1e-5);
}

}  // namespace
}  // namespace robustalign::testing
