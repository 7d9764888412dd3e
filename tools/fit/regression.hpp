#pragma once

#include <robustalign/msa/detail/rna/consensus.hpp>

namespace robustalign::tools {

struct Observation {
  detail::BasePairTerms terms;
  /// The share of its trials that succeeded, from 0 to 1.
  double outcome;
  double weight;
};

/// Logistic regression on the observations of so many families, which it collects on all cores. Throws if there are
/// none, or if one is not finite.
std::vector<double> logistic_regression(std::size_t families,
                                        const std::function<std::vector<Observation>(std::size_t)>& observations_in);

}  // namespace robustalign::tools
