#include <robustalign/msa/detail/rna/rna_folds.hpp>

namespace robustalign::detail {

RnaFolds::RnaFolds(const Family& family, const StructureOptions& options, const Limits& limits, int remembered)
    : family_(family), energies_(options.energies), given_(options.given), limits_(limits), slots_(remembered) {}

BasePairs RnaFolds::folded(int x, std::optional<PairBias> bias) const {
  constexpr double kLeast = 1e-3;
  return biased_fold(family_.members[x].sequence, energies_, given(x), std::move(bias), kLeast, limits_).pairs;
}

BasePairs RnaFolds::of(int x) const {
  if (x >= std::ssize(slots_)) return folded(x, std::nullopt);
  const std::scoped_lock lock(slots_[x].mutex);
  std::optional<BasePairs>& known = slots_[x].pairs;
  if (!known) known = folded(x, std::nullopt);
  return *known;
}

}  // namespace robustalign::detail
