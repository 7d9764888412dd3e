#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/support/detail/strings.hpp>

#include "support/chi_square.hpp"
#include "support/harness.hpp"

namespace robustalign::testing {
namespace {

TEST(Simulation, SubstitutionsFollowTheModelAndCoresChangeAtHalfTheRate) {
  for (const char* name : {"lg", "hky"}) {
    const RateModel model = RateModel::builtin(name);
    const std::string_view letters = model.alphabet() == Alphabet::protein ? kAminoAcids : "ACGT";
    const MultipleAlignment rows =
        simulate_family(Tree{{{"a", 30}, {"b", 90}, {"", 0, {0, 1}}}}, model, {.length = 30'000, .core_share = 0.5});
    for (const bool core : {true, false}) {
      std::vector<double> observed(letters.size() * letters.size());
      double sites = 0;
      for (std::size_t column = 0; column < rows[0].residues.size(); ++column) {
        const char a = rows[0].residues[column];
        const char b = rows[1].residues[column];
        ASSERT_EQ(detail::is_upper(a), detail::is_upper(b)) << "a core has no gaps";
        if (a == '-' || b == '-' || detail::is_upper(a) != core) continue;
        ++observed[letters.find(detail::to_upper(a)) * letters.size() + letters.find(detail::to_upper(b))];
        ++sites;
      }
      std::vector<double> expected = model.transitions(Pam{core ? 60.0 : 120.0});
      for (std::size_t k = 0; k < expected.size(); ++k) expected[k] *= sites * model.frequencies()[k / letters.size()];
      EXPECT_GT(chi_square_p(observed, expected), 1e-3) << name << core;
    }
  }
}

TEST(Simulation, InsertionsAndExtensionsComeAtTheirRates) {
  const RateModel model = RateModel::builtin("jc69");
  const Tree one_branch{{{"old", 0}, {"new", 20}, {"", 0, {0, 1}}}};
  const MultipleAlignment grown = simulate_family(
      one_branch, model, {.length = 50'000, .insertion_rate = 0.001, .deletion_rate = 0, .indel_length = 4});
  EXPECT_NEAR(std::ranges::count(grown[0].residues, '-'), 50'000 * 20 * 0.001 * 4, 500);
  EXPECT_EQ(std::ranges::count(grown[1].residues, '-'), 0);

  double added = 0;
  for (const Sequence& row : simulate_family(balanced_tree(1000, Pam{1}), model, {10, 0, 0, 1, 0, 0.25, 5})) {
    added += static_cast<double>(without_gaps(row).residues.size()) - 10;
  }
  EXPECT_NEAR(added / 1000, 2 * 0.25 * 5.5, 0.4);
}

TEST(Simulation, ABalancedTreeHasItsDiameter) {
  const Tree tree = balanced_tree(5, Pam{90});
  std::vector<double> depths(tree.nodes.size());
  for (std::size_t k = tree.nodes.size(); k-- > 0;) {
    for (const int child : tree.nodes[k].children) depths[child] = depths[k] + tree.nodes[child].length;
  }
  for (const int leaf : tree.leaves()) EXPECT_NEAR(depths[leaf], 45, 1e-12);
}

}  // namespace
}  // namespace robustalign::testing
