#include <robustalign/msa/detail/rna/rna_folds.hpp>

#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/rna/detail/consensus_energies.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/error.hpp>

#include <atomic>

namespace robustalign::detail {

RnaFolds::RnaFolds(const Family& family, const StructureOptions& options, const Limits& limits)
    : family_(family),
      energies_(options.energies),
      given_(options.given),
      limits_(limits),
      remembered_(family.remembered()) {}

void RnaFolds::fold_backbone(const MsaOptions& options) const {
  std::atomic<std::size_t> done = 0;
  parallel_for(family_.backbone, options.threads, [&](std::size_t x) {
    of(static_cast<int>(x));
    if (options.progress) options.progress("folding", ++done, family_.backbone);
  });
}

EnergyModel RnaFolds::for_consensus() const {
  return &energies_.weights() == &EnergyModel::builtin().weights() ? consensus_energies() : energies_;
}

BasePairs RnaFolds::in_family(int x, PairBias bias) const {
  return biased_fold(family_.members[x].sequence, for_consensus(), given(x), std::move(bias), tuning::kLeastRnaPair,
                     limits_)
      .pairs;
}

bool RnaFolds::has_room_for(std::size_t length) const {
  try {
    require_room_to_fold(length, tuning::kLeastRnaPair, true, limits_);
    return true;
  } catch (const LimitError&) {
    return false;
  }
}

BasePairs RnaFolds::of(int x) const {
  const auto fold = [&] {
    return biased_fold(family_.members[x].sequence, energies_, given(x), std::nullopt, tuning::kLeastRnaPair, limits_)
        .pairs;
  };
  return x < remembered_ ? pairs_.get(x, fold) : fold();
}

}  // namespace robustalign::detail
