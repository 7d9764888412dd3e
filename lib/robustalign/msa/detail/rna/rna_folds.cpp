#include <robustalign/msa/detail/rna/rna_folds.hpp>

namespace robustalign::detail {

RnaFolds::RnaFolds(const Family& family, const StructureOptions& options, const Limits& limits, int remembered)
    : family_(family), energies_(options.energies), given_(options.given), limits_(limits), remembered_(remembered) {}

BasePairs RnaFolds::folded(int x, std::optional<PairBias> bias) const {
  constexpr double kLeast = 1e-3;
  return biased_fold(family_.members[x].sequence, energies_, given(x), std::move(bias), kLeast, limits_).pairs;
}

BasePairs RnaFolds::of(int x) const {
  const auto fold = [&] { return folded(x, std::nullopt); };
  return x < remembered_ ? pairs_.get(x, fold) : fold();
}

}  // namespace robustalign::detail
