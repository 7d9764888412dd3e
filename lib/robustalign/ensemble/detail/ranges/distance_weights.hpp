#pragma once

#include <robustalign/ensemble/posterior.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {

/// The probability of each point of an estimate's curve, under a prior that is flat in log t.
inline std::vector<double> distance_weights(const DistanceEstimate& estimate) {
  const double highest = std::ranges::max(estimate.curve, {}, &DistanceEstimate::Point::log_likelihood).log_likelihood;
  std::vector<double> weights;
  weights.reserve(estimate.curve.size());
  for (const DistanceEstimate::Point point : estimate.curve)
    weights.push_back(std::exp(point.log_likelihood - highest));
  weights.front() /= 2;  // the trapezoid rule
  weights.back() /= 2;
  double total = 0;
  for (const double weight : weights) total += weight;
  for (double& weight : weights) weight /= total;
  return weights;
}

}  // namespace robustalign::detail
