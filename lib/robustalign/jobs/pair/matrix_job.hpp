#pragma once

#include <robustalign/jobs/options/scoring_options.hpp>

namespace robustalign::jobs {

/// A substitution matrix with its options.
class MatrixJob {
 public:
  struct Result {
    ResolvedScoring resolved;
    double units_per_nat = 0;
    std::optional<int> decimals;
  };

  void declare(Options& options);
  Result run(const Notes& notes) const;

 private:
  ScoringOptions given_;
  std::optional<double> units_per_nat_;
  std::optional<int> decimals_;
};

}  // namespace robustalign::jobs
