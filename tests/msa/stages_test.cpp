#include <robustalign/msa/detail/backbone/consistency.hpp>
#include <robustalign/msa/detail/backbone/guide_tree.hpp>
#include <robustalign/msa/detail/backbone/progressive.hpp>
#include <robustalign/msa/detail/backbone/relevance.hpp>
#include <robustalign/msa/detail/confidence/agreement.hpp>
#include <robustalign/msa/detail/placement/column_order.hpp>

#include "support/enumeration.hpp"

#include <cmath>
#include <numeric>

namespace robustalign::testing {
namespace {

using detail::Library;
using detail::Profile;

Library random_library(std::vector<int> lengths, detail::Random& random) {
  const std::vector<detail::SequencePair> pairs = detail::all_pairs(static_cast<int>(lengths.size()));
  std::vector<detail::Matches> matches;
  for (const auto [x, y] : pairs) {
    matches.emplace_back();
    for (int k = 0; k < lengths[x] * lengths[y]; ++k) {
      if (random.uniform() < 0.5)
        matches.back().push_back({k / lengths[y], k % lengths[y], static_cast<float>(0.05 + 0.3 * random.uniform())});
    }
  }
  return {lengths, pairs, matches};
}

double link_between(const Library& library, int from, int to) {
  const auto links = library.links(from);
  const auto found = std::ranges::find(links, to, &Library::Link::residue);
  return found != links.end() ? found->probability : 0;
}

TEST(Consistency, EqualsItsFormulaOnTheCellsPresent) {
  detail::Random random(1, 1);
  for (const int sequences : {2, 4, 19}) {  // the last fills more than one vector
    std::vector<int> lengths;
    std::vector<detail::SequenceWeight> weights;
    double total = 0;
    for (int k = 0; k < sequences; ++k) {
      lengths.push_back(1 + static_cast<int>(random.below(5)));
      weights.push_back({static_cast<float>(0.5 + 2 * random.uniform()), static_cast<float>(random.below(3))});
      total += weights.back().own;
    }
    const Library before = random_library(lengths, random);
    for_each_target([&] {
      const Library after(lengths, before.pairs(), detail::more_consistent(before, weights, {0.1, 0.05}, 2));
      for (int u = 0; u < before.residues(); ++u) {
        for (int v = u + 1; v < before.residues(); ++v) {
          double sum =
              (weights[before.sequence_of(u)].own + weights[before.sequence_of(v)].own) * link_between(before, u, v);
          for (const Library::Link via : before.links(u)) {
            if (via.probability >= 0.1F)
              sum += weights[before.sequence_of(via.residue)].as_third * via.probability *
                     link_between(before, via.residue, v);
          }
          const bool kept = link_between(before, u, v) > 0 && sum / total >= 0.05;
          EXPECT_NEAR(link_between(after, v, u), kept ? sum / total : 0, 1e-6);
        }
      }
    });
  }
}

TEST(Consistency, ByRelevanceADistantCladeDoesNotOutvoteAClosePair) {
  // Sequences 0 and 1 have one residue each, and match. The other eight lack it, and align with them at 0.2.
  constexpr int kSize = 10;
  const std::vector<detail::SequenceWeight> weights(kSize);
  std::vector<double> accuracy(std::size_t{kSize} * kSize, 0.2);
  accuracy[1] = accuracy[kSize] = 0.8;
  std::vector<detail::Matches> matches(detail::all_pairs(kSize).size());
  matches[0] = {{0, 0, 0.9F}};
  const detail::Relevance relevance(accuracy, weights, 2);
  relevance.weigh(matches);
  matches = detail::more_consistent({std::vector(kSize, 1), detail::all_pairs(kSize), matches}, weights, {}, 1);
  relevance.normalise(matches, 0.01);
  EXPECT_NEAR(matches[0].at(0).probability, 0.9 * 2 * 0.64 / (2 * 0.64 + 8 * 0.04 * 0.04), 1e-5);
}

TEST(GuideTree, LinkagesJoinAsDefined) {
  const std::vector<double> similarities{0, 0.6, 0.5, 0.1, 0, 0, 0.5, 0.1, 0, 0, 0, 0.4, 0, 0, 0, 0};
  const Tree upgma = detail::cluster(similarities, 4, detail::Linkage::average);
  EXPECT_EQ(upgma.nodes[5].children, (std::vector{4, 2}));
  EXPECT_NEAR(upgma.nodes[3].length, (1 - 0.2) / 2, 1e-12);
  // Probalign's linkage shrinks 0.5 to 0.3, so the last two join first.
  EXPECT_EQ(detail::cluster(similarities, 4, detail::Linkage::probalign).nodes[5].children, (std::vector{2, 3}));
  const std::vector<float> weights = detail::leaf_weights(upgma);
  EXPECT_NEAR(weights[0], 0.2 + 0.05 / 2 + 0.15 / 3, 1e-6);
  EXPECT_NEAR(weights[3], 0.4, 1e-6);
}

double sum_of_links(const Library& library, const Profile& profile) {
  double sum = 0;
  for (const Profile::Row& x : profile.rows) {
    for (const Profile::Row& y : profile.rows) {
      for (int i = 0; i < std::ssize(x.columns); ++i) {
        const auto j = static_cast<int>(std::ranges::find(y.columns, x.columns[i]) - y.columns.begin());
        if (j < std::ssize(y.columns))
          sum +=
              link_between(library, library.first_residue(x.sequence) + i, library.first_residue(y.sequence) + j) / 2;
      }
    }
  }
  return sum;
}

TEST(ProfileAligner, JoinsForTheGreatestSumAndRefinementNeverLowersIt) {
  for (int seed = 0; seed < 30; ++seed) {
    detail::Random random(seed, 2);
    const Library library = random_library({3, 4, 5}, random);
    const Profile a{{{0, {0, 2, 3}}, {1, {0, 1, 3, 4}}}, 5};
    const Profile b{{{2, {0, 1, 2, 3, 4}}}, 5};
    double best = 0;
    for (const Alignment& alignment : all_alignments(5, 5)) {
      Profile joined = a;
      joined.rows.push_back({2, {-1, -2, -3, -4, -5}});
      for (const ResiduePair pair : alignment) joined.rows[2].columns[pair.j] = pair.i;
      best = std::max(best, sum_of_links(library, joined));
    }
    detail::ProfileAligner aligner(library);
    const Profile joined = aligner.join(a, b);
    EXPECT_NEAR(sum_of_links(library, joined), best, 1e-5);
    EXPECT_GE(sum_of_links(library, detail::refine_at_random(joined, std::vector{0, 1, 2}, 10, seed, aligner)),
              best - 1e-5);
  }
}

TEST(StableColumns, HoldJustTheSameResidues) {
  const Profile one{{{0, {0, 1, 2}}, {1, {0, 2}}}, 3};
  const Profile other{{{0, {0, 1, 2}}, {1, {0, 1}}}, 3};
  EXPECT_EQ(detail::shared_columns(one, other), (std::vector{true, false, false}));
}

TEST(GuideTree, ABonusJoinsClustersByTheirClosestMembers) {
  const std::vector<double> similarities{0, 0.9, 0.2, 0.3, 0, 0, 0.2, 0.3, 0, 0, 0, 0.1, 0, 0, 0, 0};
  std::vector<double> bonuses(16);
  EXPECT_EQ(detail::cluster(similarities, 4, detail::Linkage::average, bonuses).nodes[5].children, (std::vector{4, 3}));
  bonuses[1 * 4 + 2] = 0.15;
  EXPECT_EQ(detail::cluster(similarities, 4, detail::Linkage::average, bonuses).nodes[5].children, (std::vector{4, 2}));
}

TEST(GuideTree, GraftingAndPruningUndoEachOther) {
  const Tree base{{{"", 0.25}, {"", 0.25}, {"", 0, {0, 1}}}};
  const std::vector<detail::Graft> grafts{{1, 3, 0.25}, {2, 1, 0.125}};
  const Tree tree = detail::grafted(base, std::vector{3, 0}, grafts, 4);
  EXPECT_EQ(tree.leaves(), (std::vector{3, 1, 2, 0}));
  const Tree pruned = detail::subtree_of(tree, std::vector{3, 0});
  ASSERT_EQ(pruned.nodes.size(), 3);
  EXPECT_EQ(pruned.leaves(), base.leaves());
  EXPECT_EQ(pruned.nodes[0].length, 0.25);
}

TEST(ColumnOrder, RowsKeepTheirAnchorsAndTheirOrderAsColumnsComeIn) {
  for (int seed = 0; seed < 100; ++seed) {
    detail::Random random(seed, 6);
    detail::ColumnOrder order(3);
    std::vector<std::vector<int>> placed{{0, 1, 2}};
    for (int batch = 0; batch < 4; ++batch) {
      std::vector<std::vector<detail::ColumnOrder::Seat>> seats;
      std::vector<Alignment> anchored_columns(3);
      for (Alignment& wanted : anchored_columns) {
        const int length = 1 + static_cast<int>(random.below(9));
        Alignment anchors;
        const auto skip = [&] { return static_cast<int>(random.below(4)); };
        for (ResiduePair at{skip(), skip()}; at.i < length && at.j < order.width();
             at = {at.i + 1 + skip(), at.j + 1 + skip()}) {
          anchors.push_back(at);
          wanted.push_back({at.i, order.column_at(at.j)});
        }
        ASSERT_EQ(seats.emplace_back(order.seats_for(anchors, length)).size(), length);
      }
      const std::vector<std::vector<int>> rows = order.seat(seats);
      for (std::size_t k = 0; k < rows.size(); ++k) {
        for (const auto [i, column] : anchored_columns[k]) EXPECT_EQ(rows[k][i], column);
        order.fill(placed.emplace_back(rows[k]));
      }
    }
    std::vector<bool> used(order.width());
    for (const std::vector<int>& row : placed) {
      for (std::size_t k = 0; k < row.size(); ++k) {
        EXPECT_TRUE(k == 0 || order.place_of(row[k - 1]) < order.place_of(row[k])) << seed;
        used[row[k]] = true;
      }
    }
    EXPECT_EQ(std::count(used.begin(), used.end(), false), 0);
  }
}

}  // namespace
}  // namespace robustalign::testing
