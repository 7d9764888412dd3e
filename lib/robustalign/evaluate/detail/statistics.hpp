#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace robustalign::detail {

struct MeanEstimate {
  double mean = 0;
  /// A 95% percentile interval, from 2,000 resamples.
  double low = 0;
  double high = 0;
};

/// `values` is not empty. If there are weights, each value has one above 0.
MeanEstimate bootstrap_mean(std::span<const double> values, std::uint64_t seed, std::span<const double> weights = {});

struct TestResult {
  double statistic = 0;
  double p = 1;
};

/// Friedman's rank test, corrected for ties. Each treatment has a value for each block.
TestResult friedman_test(std::span<const std::vector<double>> treatments);

/// Wilcoxon's signed-rank test, two-sided. Zero differences are dropped. It is exact for up to 50
/// pairs with no zeros or ties, and otherwise normal, with no correction for continuity.
TestResult wilcoxon_test(std::span<const double> first, std::span<const double> second);

/// Holm's correction: these may be held against one level, for that chance of any false finding among them.
std::vector<double> holm_corrected(std::span<const double> p_values);

}  // namespace robustalign::detail
