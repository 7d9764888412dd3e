#pragma once

#include <boost/math/special_functions/gamma.hpp>

#include <span>

namespace robustalign::testing {

/// The chance of counts at least this far from their expectations. Rare outcomes are pooled.
inline double chi_square_p(std::span<const double> observed, std::span<const double> expected) {
  double statistic = 0;
  int outcomes = 0;
  double rare_observed = 0;
  double rare_expected = 0;
  for (std::size_t k = 0; k < observed.size(); ++k) {
    if (expected[k] < 8) {
      rare_observed += observed[k];
      rare_expected += expected[k];
      continue;
    }
    statistic += (observed[k] - expected[k]) * (observed[k] - expected[k]) / expected[k];
    ++outcomes;
  }
  statistic += (rare_observed - rare_expected) * (rare_observed - rare_expected) / std::max(rare_expected, 4.0);
  return boost::math::gamma_q(std::max(outcomes, 1) / 2.0, statistic / 2);
}

}  // namespace robustalign::testing
