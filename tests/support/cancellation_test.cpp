#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/rna/sankoff.hpp>
#include <robustalign/robust/maximal_set.hpp>
#include <robustalign/support/cancellation.hpp>

#include "families.hpp"

#include <atomic>

namespace robustalign::testing {
namespace {

TEST(Cancellation, StopsEveryEngineAndOnlyWithinItsScope) {
  const MultipleAlignment rows = simulated(2, 40, 30, 1, "k80");
  const Sequence a = without_gaps(rows[0]);
  const Sequence b = without_gaps(rows[1]);
  const ScoringFamily family{RateModel::builtin("k80")};
  const Beta beta(Temperature{1});
  const PairModel learned = PairModel::learned(Alphabet::nucleotide);
  const FoldedRna folded{a, fold(a, EnergyModel::builtin()).pairs};
  const Sampler sampler(a, b, family.at(Pam{30}), beta);
  const std::vector<std::function<void()>> engines{
      [&] { optimal_alignments(a, b, family.at(Pam{30})); },
      [&] {
        maximal_alignments(a, b, family, {20, 60});
      },
      [&] { match_probabilities(a, b, family.at(Pam{30}), beta); },
      [&] { learned.posterior(learned.prepare(a), learned.prepare(b)); },
      [&] { sampler.draw(1, 0); },
      [&] {
        align_family(std::vector{a, b});
      },
      [&] { assess(rows); },
      [&] { fold(a, EnergyModel::builtin()); },
      [&] { RnaEnsemble(folded, folded, RnaScoring::standard(), {}).posterior(); },
      [&] { simulated(2, 40, 30, 1); }};
  Cancellation stop;
  stop.cancel();
  for (const std::function<void()>& engine : engines) {
    {
      const Cancellation::Scope scope(stop);
      EXPECT_THROW(engine(), Cancelled) << &engine - engines.data();
    }
    EXPECT_NO_THROW(engine());
  }
}

TEST(Cancellation, ReachesEveryThreadInTheMidstOfAJob) {
  Cancellation stop;
  const Cancellation::Scope scope(stop);
  std::atomic<int> pairs = 0;
  MsaOptions options{.threads = 2};
  options.progress = [&](std::string_view, std::size_t, std::size_t) {
    if (++pairs == 3) stop.cancel();
  };
  EXPECT_THROW(align_compactly(loose_blocks(simulated(12, 30, 100, 1)), options), Cancelled);
  EXPECT_LE(pairs, 8);
}

}  // namespace
}  // namespace robustalign::testing
