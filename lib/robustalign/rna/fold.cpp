#include <robustalign/rna/fold.hpp>

#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/rna/detail/mccaskill.hpp>
#include <robustalign/rna/detail/nesting.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/detail/wide.hpp>

#include <fmt/core.h>

namespace robustalign {

EnergyModel::EnergyModel(std::string name, const detail::EnergyTables& tables)
    : name_(std::move(name)), weights_(std::make_shared<detail::LoopWeights>(tables)) {}

EnergyModel EnergyModel::builtin() {
  static const EnergyModel model("built-in", detail::compact_tables(detail::builtin_numbers("rna_loops.dat")));
  return model;
}

Folding fold(const Sequence& rna, const EnergyModel& energies, double min_probability, const Limits& limits) {
  const auto n = static_cast<double>(rna.residues.size());
  const std::string job = fmt::format("folding {} bases", n);
  constexpr double kWholeTables = 4;
  detail::require_work(n * n * n / 2, limits, job);
  detail::require_memory(
      n * n / 2 * (kWholeTables * sizeof(detail::Wide) + (min_probability > 0 ? 0 : sizeof(WeightedPair))), limits,
      job);

  const detail::Loops loops(rna, energies.weights());
  const double least = std::min(min_probability, 1e-5);  // the structure must not depend on what is listed
  std::optional<detail::PairProbabilities> found = detail::mccaskill<double>(loops, least);
  if (!found) found = detail::mccaskill<detail::Wide>(loops, least);

  Folding folding{-found.value().log_z * detail::kThermalEnergy / 100 + 0.0, std::move(found->pairs),
                  std::string(rna.residues.size(), '.')};
  for (const std::size_t k : detail::expected_accuracy_structure(folding.pairs, loops.size())) {
    folding.structure[folding.pairs[k].i] = '(';
    folding.structure[folding.pairs[k].j] = ')';
  }
  std::erase_if(folding.pairs, [&](const WeightedPair& pair) { return pair.weight < min_probability; });
  return folding;
}

}  // namespace robustalign
