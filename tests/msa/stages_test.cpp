#include <robustalign/msa/detail/confidence.hpp>
#include <robustalign/msa/detail/consistency.hpp>
#include <robustalign/msa/detail/guide_tree.hpp>
#include <robustalign/msa/detail/large_family.hpp>
#include <robustalign/msa/detail/progressive.hpp>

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
    std::vector<float> weights;
    double total = 0;
    for (int k = 0; k < sequences; ++k) {
      lengths.push_back(1 + static_cast<int>(random.below(5)));
      total += weights.emplace_back(0.5 + 2 * random.uniform());
    }
    const Library before = random_library(lengths, random);
    for_each_target([&] {
      const Library after = detail::more_consistent(before, weights, 0.05, 2);
      for (int u = 0; u < before.residues(); ++u) {
        for (int v = 0; v < before.residues(); ++v) {
          double sum = (weights[before.sequence_of(u)] + weights[before.sequence_of(v)]) * link_between(before, u, v);
          for (int via = 0; via < before.residues(); ++via)
            sum += weights[before.sequence_of(via)] * link_between(before, u, via) * link_between(before, via, v);
          const bool kept = link_between(before, u, v) > 0 && sum / total >= 0.05;
          EXPECT_NEAR(link_between(after, u, v), kept ? sum / total : 0, 1e-6);
        }
      }
    });
  }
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

TEST(LargeFamily, TheTreeKeepsSubfamiliesTogetherAndThePairsAreFew) {
  detail::Random random(4, 4);
  std::vector<detail::Codes> sequences;
  const std::array roots{random_residues(random, 40, kAminoAcids), random_residues(random, 40, kAminoAcids)};
  std::vector<std::vector<int>> members;
  for (int k = 0; k < 400; ++k) {
    sequences.push_back(detail::encode({"", mutated(random, roots[k % 2], 0.2, kAminoAcids)}, Alphabet::protein));
    members.push_back({k});
  }
  const Tree tree =
      detail::tree_from_centres(sequences, ScoringFamily{RateModel::builtin("gonnet")}.at(Pam{200}), 1, 2);
  const std::vector<int> side = tree.leaves(tree.nodes.back().children[0]);
  EXPECT_EQ(side.size(), 200);
  EXPECT_TRUE(std::ranges::all_of(side, [&](int leaf) { return leaf % 2 == side[0] % 2; }));
  EXPECT_LT(detail::pairs_along(tree, members, 1).size(), 400 * detail::kPairsPerSequence);
}

}  // namespace
}  // namespace robustalign::testing
