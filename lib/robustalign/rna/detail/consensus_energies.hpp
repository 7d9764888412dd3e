#pragma once

#include <robustalign/rna/fold.hpp>

#include <span>

namespace robustalign::detail {

/// The built-in energies, corrected so that a single RNA folds more like the consensus of its family. They are no free
/// energies, and serve only to find a consensus.
EnergyModel consensus_energies();

/// The same from any corrections, in 0.01 kcal/mol. With all at 0, they are the built-in energies.
EnergyModel corrected_energies(std::span<const double> numbers);
inline constexpr std::size_t kEnergyCorrections = 287;

}  // namespace robustalign::detail
