#include <robustalign/msa/detail/confidence/kinship.hpp>

#include "support/families.hpp"

namespace robustalign::testing {
namespace {

/// Members of 100 residues, whose comparisons the test makes up.
class MadeUpRelations {
 public:
  MadeUpRelations(int members, int backbone, Alphabet alphabet = Alphabet::protein)
      : family(loose_blocks(std::vector(members, Sequence{"", std::string(100, 'A')})), alphabet), finder_(family) {
    family.backbone = backbone;
  }

  /// Residues of x from `first` on pair with the first residues of y.
  void relate(int x, int y, double log_odds, int pairs = 100, int first = 0) {
    detail::Comparison comparison{.log_odds = log_odds};
    for (int k = 0; k < pairs; ++k) comparison.matches.push_back({first + k, k, 1});
    finder_.add(x, y, comparison);
  }
  detail::Kinship kinship() { return finder_.finish(); }

  detail::Family family;

 private:
  detail::KinshipFinder finder_;
};

std::vector<int> groups_in(const detail::Kinship& kinship) {
  std::vector<int> groups;
  for (const detail::Standing& member : kinship.members) groups.push_back(member.group);
  return groups;
}

TEST(Kinship, AChainBelongsTogetherAndTwoRelatedStrangersDoNot) {
  for (const bool is_chain : {true, false}) {
    MadeUpRelations made(5, 5);
    for (const auto [x, y] : detail::all_pairs(5)) made.relate(x, y, y == x + 2 && (is_chain || y < 4) ? 30 : -3);
    const detail::Kinship kinship = made.kinship();
    EXPECT_EQ(kinship.has_majority, is_chain);
    EXPECT_EQ(groups_in(kinship), (std::vector{0, 1, 0, 1, is_chain ? 0 : 2}));
    EXPECT_NEAR(kinship.members[2].related, 1, 1e-9);
    EXPECT_NEAR(kinship.members[1].related, detail::logistic(-3), 1e-9);
  }
}

TEST(Kinship, PlacedMembersOutvoteTheBackbone) {
  MadeUpRelations made(7, 4);
  for (const auto [x, y] : detail::all_pairs(4)) made.relate(x, y, y < 3 ? 30 : -3);
  for (const int x : {4, 5, 6}) made.relate(x, x - 1, 30);
  const detail::Kinship kinship = made.kinship();
  EXPECT_TRUE(kinship.has_majority);
  EXPECT_EQ(groups_in(kinship), (std::vector{1, 1, 1, 0, 0, 0, 0}));
}

TEST(Kinship, TheCoreNeedsNoMemberInTheBackbone) {
  MadeUpRelations made(5, 2);
  for (const int x : {1, 2, 3, 4}) made.relate(x, x - 1, x == 2 ? -3 : 30);
  EXPECT_EQ(groups_in(made.kinship()), (std::vector{1, 1, 0, 0, 0}));
}

TEST(Kinship, AnOverlapOfReadsBindsAndATagOfTheSameLengthDoesNot) {
  MadeUpRelations made(5, 5, Alphabet::nucleotide);
  made.relate(0, 1, 200);
  made.relate(0, 2, 200);
  made.relate(0, 3, 40, 20, 80);
  made.relate(0, 4, 40, 20);
  const detail::Kinship kinship = made.kinship();
  EXPECT_EQ(groups_in(kinship), (std::vector{0, 0, 0, 0, 1}));
  EXPECT_GT(kinship.members[4].related, 0.999);
  EXPECT_NEAR(kinship.members[4].coverage, 0.2, 1e-6);
  EXPECT_NEAR(kinship.members[1].coverage, 1, 1e-6);
}

}  // namespace
}  // namespace robustalign::testing
