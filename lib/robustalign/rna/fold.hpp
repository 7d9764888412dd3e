#pragma once

#include <robustalign/sequence/alignment.hpp>
#include <robustalign/support/limits.hpp>

#include <memory>
#include <optional>
#include <string>

namespace robustalign {

namespace detail {
struct EnergyTables;
struct LoopWeights;
}  // namespace detail

/// The free energies of loops at 37 C. read_energies() gives one from a ViennaRNA file. Copies are cheap.
class EnergyModel {
 public:
  /// A compact set of our own, less accurate than Turner's.
  static EnergyModel builtin();
  EnergyModel(std::string name, const detail::EnergyTables& tables);

  const std::string& name() const { return name_; }
  const detail::LoopWeights& weights() const { return *weights_; }

 private:
  std::string name_;
  std::shared_ptr<const detail::LoopWeights> weights_;
};

struct Folding {
  /// Of the ensemble, in kcal/mol.
  double free_energy = 0;
  /// Base-pair probabilities, with i < j, in order.
  std::vector<WeightedPair> pairs;
  /// Of the greatest expected accuracy, in dot-bracket form.
  std::string structure;
};

inline constexpr Limits kRnaLimits{std::uint64_t{4} << 30, 200'000'000'000};

/// McCaskill's algorithm. T is U, and an ambiguity letter pairs with nothing. Pairs below
/// `min_probability` are not listed.
Folding fold(const Sequence& rna, const EnergyModel& energies, double min_probability = 1e-5,
             const Limits& limits = kRnaLimits);

/// What a user knows of an RNA's structure.
struct GivenStructure {
  /// Without gaps.
  Sequence sequence;
  /// With i < j, and no base twice. They may cross.
  Alignment pairs;
  /// Bases that pair with nothing. All that are not named are free.
  std::vector<int> unpaired;
};

/// Over the structures that agree with the given one. Of pairs that cross, the most that nest are kept. The bases of
/// the others stay unpaired, and so do those of a pair that the model cannot form.
Folding fold_within(const GivenStructure& given, const EnergyModel& energies, double min_probability = 1e-5,
                    const Limits& limits = kRnaLimits);

/// The base pairs of a structure in dot-bracket form, by their last base; none if the brackets do not match.
Alignment bracket_pairs(std::string_view structure);

}  // namespace robustalign
