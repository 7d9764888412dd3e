#pragma once

#include <robustalign/rna/detail/sankoff_problem.hpp>

namespace robustalign::detail {

struct SankoffProbabilities {
  double log_z = 0;
  /// Of each match, paired or not, by the place of the point after it.
  std::vector<double> by_place;
  std::vector<double> by_candidate;
};

/// By the vector code where its range is enough, and otherwise by the plain recurrence.
SankoffProbabilities sankoff_probabilities(const SankoffProblem& problem);

/// In numbers that have an exponent each.
SankoffProbabilities plain_sankoff_probabilities(const SankoffProblem& problem);

}  // namespace robustalign::detail
