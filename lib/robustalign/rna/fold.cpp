#include <robustalign/rna/fold.hpp>

#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/rna/detail/mccaskill.hpp>
#include <robustalign/rna/detail/nesting.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/detail/wide.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign {
namespace {

/// Beside a structure with all the given pairs, one that lacks any then weighs nothing.
constexpr float kForcing = 1e15F;

/// Returns the pairs that it forces.
Alignment constrain(detail::PairBias& bias, const GivenStructure& given, const detail::Loops& loops) {
  const int length = loops.size();
  std::vector<bool> taken(length);
  const auto take = [&](int base) {
    if (base < 0 || base >= length || taken[base])
      throw InputError(fmt::format("the structure of {} names base {} twice, or has no such base",
                                   detail::quote(given.sequence.name), base + 1));
    taken[base] = true;
  };
  std::ranges::for_each(given.unpaired, take);
  for (const ResiduePair pair : given.pairs) {
    take(pair.i);
    take(pair.j > pair.i ? pair.j : pair.i);
  }
  Alignment forced = given.pairs.empty() ? Alignment{} : detail::nested_layers(given.pairs)[0];
  std::erase_if(forced, [&](ResiduePair pair) { return !loops.can_pair(pair.i, pair.j); });
  // Pairs that cross a forced one need no ban, since no structure holds both.
  for (int i = 0; i < length; ++i) {
    for (int j = i + 1; j < length; ++j) bias(i, j) = taken[i] || taken[j] ? 0 : bias(i, j);
  }
  for (const ResiduePair pair : forced) bias(pair.i, pair.j) = kForcing;
  return forced;
}

}  // namespace

EnergyModel::EnergyModel(std::string name, const detail::EnergyTables& tables)
    : name_(std::move(name)), weights_(std::make_shared<detail::LoopWeights>(tables)) {}

EnergyModel EnergyModel::builtin() {
  static const EnergyModel model("built-in", detail::compact_tables(detail::builtin_numbers("rna_loops.dat")));
  return model;
}

Folding fold(const Sequence& rna, const EnergyModel& energies, double min_probability, const Limits& limits) {
  return detail::biased_fold(rna, energies, nullptr, std::nullopt, min_probability, limits);
}

Folding fold_within(const GivenStructure& given, const EnergyModel& energies, double min_probability,
                    const Limits& limits) {
  return detail::biased_fold(given.sequence, energies, &given, std::nullopt, min_probability, limits);
}

void detail::require_room_to_fold(std::size_t length, double min_probability, bool biased, const Limits& limits) {
  const auto n = static_cast<double>(length);
  const std::string job = fmt::format("folding {} bases", n);
  constexpr double kWholeTables = 4;
  require_work(n * n * n / 2, limits, job);
  require_memory(n * n / 2 *
                     (kWholeTables * sizeof(Wide) + (min_probability > 0 ? 0 : sizeof(WeightedPair)) +
                      (biased ? 2 * sizeof(float) : 0)),
                 limits, job);
}

Folding detail::biased_fold(const Sequence& rna, const EnergyModel& energies, const GivenStructure* given,
                            std::optional<PairBias> bias, double min_probability, const Limits& limits) {
  require_room_to_fold(rna.residues.size(), min_probability, bias || given != nullptr, limits);
  Loops loops(rna, energies.weights());
  if (given != nullptr && !bias) bias.emplace(rna.residues.size());
  const Alignment forced = given != nullptr ? constrain(*bias, *given, loops) : Alignment{};
  if (bias) loops.set_bias(*bias);
  const double least = std::min(min_probability, 1e-5);  // the structure must not depend on what is listed
  std::optional<PairProbabilities> found = mccaskill<double>(loops, least);
  if (!found) found = mccaskill<Wide>(loops, least);
  double formed = 0;
  for (const ResiduePair pair : forced) formed += weight_of(found.value().pairs, pair);
  const double log_z = found.value().log_z - std::round(formed) * std::log(double{kForcing});

  Folding folding{-log_z * kThermalEnergy / 100 + 0.0, std::move(found->pairs), std::string(rna.residues.size(), '.')};
  for (const std::size_t k : expected_accuracy_structure(folding.pairs, loops.size())) {
    folding.structure[folding.pairs[k].i] = '(';
    folding.structure[folding.pairs[k].j] = ')';
  }
  std::erase_if(folding.pairs, [&](const WeightedPair& pair) { return pair.weight < min_probability; });
  return folding;
}

}  // namespace robustalign
