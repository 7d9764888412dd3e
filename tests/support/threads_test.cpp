#include <robustalign/ensemble/sampler.hpp>
#include <robustalign/msa/detail/pipeline.hpp>
#include <robustalign/msa/msa.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/rna/sankoff.hpp>
#include <robustalign/robust/maximal_set.hpp>
#include <robustalign/support/detail/memo.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include "families.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <future>

namespace robustalign::testing {
namespace {

TEST(Threads, MayShareTheLibrarysObjects) {
  const Case given = random_case(5, 50, 50);
  detail::Random random(1, 11);
  const Sequence rna{"", random_residues(random, 50, "ACGU")};
  const IntervalAligner aligner(given.family, given.range);
  const MaximalSet shared_set = aligner.align(given.a, given.b);
  const Sampler sampler(given.a, given.b, given.scoring(), Beta(Temperature{1}));
  const RnaEnsemble ensemble({rna, fold(rna, EnergyModel::builtin()).pairs},
                             {rna, fold(rna, EnergyModel::builtin()).pairs});
  const auto everything = [&] {
    return fmt::format("{} {} {} {} {} {} {} {}", aligner.align(given.a, given.b).count(),
                       shared_set.classes().front().regret, optimal_alignments(given.a, given.b, given.scoring()).score,
                       match_probabilities(given.a, given.b, given.scoring(), Beta(1.0)).log_z,
                       sampler.draw(1, 2).score, fold(rna, EnergyModel::builtin()).free_energy,
                       ensemble.sample(1, 0, 3)[2].score,
                       align_family(std::vector{given.a, given.b, given.a}, {.threads = 2}).rows[1].residues);
  };
  std::vector<std::future<std::string>> results(8);
  for (auto& result : results) result = std::async(std::launch::async, everything);
  const std::string expected = everything();
  for (auto& result : results) EXPECT_EQ(result.get(), expected);
}

TEST(Threads, PlaceMembersAndFoldRnasAsOneThreadDoes) {
  for (const bool by_structure : {false, true}) {
    const auto blocks = loose_blocks(simulated(by_structure ? 6 : 40, 30, 60, 1, by_structure ? "k80" : "wag"));
    const auto aligned = [&](int threads) {
      MsaOptions options{.threads = threads};
      if (by_structure) options.structure.emplace();
      detail::Recipe recipe = detail::recipe_for(options, by_structure ? Alphabet::nucleotide : Alphabet::protein);
      recipe.most_in_backbone = 4;
      return detail::run_pipeline(detail::FamilyTask::align, recipe, blocks, options);
    };
    const FamilyAlignment one = aligned(1);
    const FamilyAlignment two = aligned(2);
    EXPECT_GT(one.placed, 0);
    EXPECT_EQ(one.gapped(), two.gapped());
    EXPECT_EQ(one.column_confidence, two.column_confidence);
  }
}

TEST(Threads, MakeEachValueOfAMemoOnceAndTryAgainAfterAFailure) {
  const detail::Memo<std::size_t, std::size_t> memo;
  EXPECT_THROW(memo.get(0, []() -> std::size_t { throw std::runtime_error("once"); }), std::runtime_error);
  std::atomic<int> made = 0;
  detail::parallel_for(1000, 2, [&](std::size_t k) {
    const auto make = [&] {
      ++made;
      return k / 10;
    };
    EXPECT_EQ(memo.get(k / 10, make), k / 10);
  });
  EXPECT_EQ(made, 100);
}

TEST(Threads, DeliverInOrderAndFailInTurn) {
  std::vector<std::size_t> delivered;
  const auto job = [&](std::size_t k) -> detail::Delivery {
    if (k >= 300) throw std::runtime_error(std::to_string(k));
    return [&, k] { delivered.push_back(k); };
  };
  EXPECT_EQ(message_of<std::runtime_error>([&] { detail::parallel_in_order(400, 2, job); }), "300");
  EXPECT_EQ(delivered.size(), 300);
  EXPECT_TRUE(std::ranges::is_sorted(delivered));
}

}  // namespace
}  // namespace robustalign::testing
