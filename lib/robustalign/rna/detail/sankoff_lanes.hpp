#pragma once

#include <robustalign/rna/detail/sankoff_problem.hpp>

#include <optional>

namespace robustalign::detail {

/// What the outside pass finds.
struct SankoffSums {
  double log_z = 0;
  /// The probability of each match that is in no pair match, by the place of the point after it.
  std::vector<double> unpaired;
  std::vector<double> by_candidate;
};

/// In doubles, and nothing if their range proves too small.
std::optional<SankoffSums> sankoff_sums_in_lanes(const SankoffProblem& problem);

}  // namespace robustalign::detail
