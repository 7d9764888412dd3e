#pragma once

#include <robustalign/rna/detail/sankoff_problem.hpp>

namespace robustalign::detail {

struct SankoffProbabilities {
  double log_z = 0;
  /// Of each match, paired or not, by the place of the point after it.
  std::vector<double> by_place;
  std::vector<double> by_candidate;
};

/// In doubles, and nothing if their range proves too small; or in Wide numbers.
template <class Real>
std::optional<SankoffProbabilities> sankoff_probabilities(const SankoffProblem& problem);

}  // namespace robustalign::detail
