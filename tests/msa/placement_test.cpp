#include <robustalign/msa/detail/backbone/choice.hpp>
#include <robustalign/msa/detail/placement/neighbours.hpp>

#include "support/families.hpp"

#include <set>

namespace robustalign::testing {
namespace {

/// Unrelated clades of these sizes, with no gaps within a clade. The first letter of a name is the clade's.
std::vector<Sequence> clades(const std::vector<int>& sizes, int length, double rate = 0.15) {
  detail::Random random(1, 21);
  std::vector<Sequence> all;
  for (std::size_t clade = 0; clade < sizes.size(); ++clade) {
    const std::string root = random_residues(random, length, kAminoAcids);
    for (int k = 0; k < sizes[clade]; ++k) {
      Sequence& member = all.emplace_back(Sequence{static_cast<char>('a' + clade) + std::to_string(k), root});
      for (char& letter : member.residues) letter = random.uniform() < rate ? kAminoAcids[random.below(20)] : letter;
    }
  }
  return all;
}

detail::Family with_backbone_of(std::span<const Sequence> sequences, int most,
                                detail::Pieces pieces = detail::Pieces::left_out) {
  detail::Family family(loose_blocks(sequences), Alphabet::protein);
  family.merge_copies(1);
  return detail::with_backbone(std::move(family), most, pieces);
}

TEST(BackboneChoice, TakesOneOfEachCladeTheLargestFirst) {
  const detail::Family family = with_backbone_of(clades({3, 12, 1, 6}, 100), 3);
  ASSERT_EQ(family.backbone, 3);
  std::string chosen;
  for (int x = 0; x < 4; ++x) chosen += family.members[x].sequence.name[0];
  EXPECT_EQ(chosen, "bdac");  // the outlier is the least redundant of the others, and so the first to be placed
}

TEST(BackboneChoice, LeavesOutPiecesAndPlacesThemLast) {
  std::vector<Sequence> sequences = clades({4}, 100);
  sequences.insert(sequences.begin(), {"piece", sequences[0].residues.substr(10, 80)});
  const detail::Family family = with_backbone_of(sequences, 10);
  EXPECT_EQ(family.backbone, 4);
  EXPECT_EQ(family.members.back().sequence.name, "piece");
  EXPECT_EQ(with_backbone_of(sequences, 10, detail::Pieces::allowed).backbone, 5);
}

TEST(BackboneChoice, ShrinksWithTheLengthAndIgnoresTheOrderOfTheInput) {
  std::vector<Sequence> sequences = clades({20, 20}, 800);
  const detail::Family family = with_backbone_of(sequences, 30);
  EXPECT_EQ(family.backbone, 15);
  std::ranges::reverse(sequences);
  EXPECT_TRUE(std::ranges::equal(family.members, with_backbone_of(sequences, 30).members, {}, &detail::Member::codes,
                                 &detail::Member::codes));
}

/// All but the last sequence are placed, with no gaps.
struct PlacedClades {
  explicit PlacedClades(const std::vector<Sequence>& sequences)
      : family(loose_blocks(sequences), Alphabet::protein),
        columns(sequences.size(), detail::first_numbers(family.members[0].length())) {
    family.backbone = newcomer;
    finder.emplace(family, model, columns, std::nullopt);
    for (int x = 0; x < newcomer; ++x) finder->add(x, columns[x]);
  }
  detail::Neighbourhood find(detail::Effort effort) const {
    return finder->find(newcomer, effort, columns, detail::ColumnOrder(family.members[0].length()));
  }

  detail::Family family;
  detail::Columns columns;
  int newcomer = family.size() - 1;
  detail::Recipe recipe = detail::recipe_for({}, Alphabet::protein);
  detail::Comparisons model{recipe, family, {}};
  std::optional<detail::NeighbourFinder> finder;
};

TEST(NeighbourSearch, EachOfTheThreeFindsTheNearestMember) {
  std::vector<Sequence> sequences = clades({6, 6}, 200, 0.3);
  sequences.push_back(sequences[8]);
  for (std::size_t k = 0; k < 200; k += 10) sequences.back().residues[k] = sequences[8].residues[k] == 'W' ? 'A' : 'W';
  const PlacedClades placed(sequences);
  detail::WordIndex by_words(placed.family);
  detail::ColumnIndex by_columns(placed.family, placed.columns);
  for (int x = 0; x < 12; ++x) {
    by_words.add(x);
    by_columns.add(x, placed.columns[x]);
  }
  EXPECT_EQ(by_words.nearest(12).member, 8);
  EXPECT_NEAR(by_words.nearest(12).identity, 0.9, 0.04);
  const std::vector<detail::NearMember> near = by_columns.nearest(12, placed.columns[12], 6);
  ASSERT_EQ(near.size(), 6);
  EXPECT_EQ(near[0].member, 8);
  EXPECT_EQ(near[0].identity, 0.9);
  EXPECT_TRUE(std::ranges::is_sorted(near, std::greater{}, &detail::NearMember::identity));
  EXPECT_GE(std::ranges::min(near, {}, &detail::NearMember::member).member, 6);
  EXPECT_EQ(detail::ScoreSearch(placed.family).nearest(12, 1).at(0).member, 8);
}

TEST(NeighbourSearch, ADistantMemberAsksManyOfItsOwnCladeWhoVoteForItsColumns) {
  const PlacedClades placed(clades({12, 12}, 120, 0.4));
  for (const auto& [effort, count] : {std::pair(detail::Effort::usual, 6), std::pair(detail::Effort::thorough, 10)}) {
    const auto [neighbours, votes] = placed.find(effort);
    std::set<int> members;
    for (const detail::Neighbour& neighbour : neighbours) members.insert(neighbour.member);
    EXPECT_EQ(members.size(), count);
    // The first is found by its k-mers, which at this distance can be a chance hit.
    for (const detail::Neighbour& neighbour : std::span(neighbours).subspan(1)) EXPECT_GE(neighbour.member, 12);
    EXPECT_GE(
        std::ranges::count_if(expected_accuracy_alignment(votes), [](ResiduePair pair) { return pair.i == pair.j; }),
        118);
  }
}

TEST(NeighbourSearch, OneCloseNeighbourIsEnough) {
  EXPECT_EQ(PlacedClades(clades({12, 12}, 120, 0.02)).find(detail::Effort::usual).neighbours.size(), 1);
}

}  // namespace
}  // namespace robustalign::testing
