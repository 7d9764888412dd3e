#pragma once

#include <robustalign/ensemble/detail/scored/weights.hpp>
#include <robustalign/ensemble/detail/tuning.hpp>
#include <robustalign/support/budget.hpp>
#include <robustalign/support/detail/memo.hpp>

namespace robustalign::detail {

struct LikelyDistance {
  double distance = 0;
  /// 95%, within kAnyDistance.
  PamRange interval;
};

/// Gives the peak and the interval of estimate_distance(), without its curve, in a tenth of the time. It takes the
/// likelihood at a few of some fixed distances, and keeps their weights for the next pair. Any thread may use it.
class DistanceFinder {
 public:
  DistanceFinder(ScoringFamily family, Beta beta) : family_(std::move(family)), beta_(beta) {}

  /// The search starts where the pairs of `guide`, a fair alignment of the two, are likeliest.
  LikelyDistance find(const Grid& grid, const Alignment& guide, const Budget& budget) const;
  /// The distance from the pairs of `guide` alone, to within a fifth.
  double rough_distance(const Grid& grid, const Alignment& guide) const;

 private:
  /// Evenly spaced in ln t, across kAnyDistance.
  static constexpr int kNodes = tuning::kFixedDistances;
  static double distance_at(double node);
  const Weights& weights_at(int node) const;
  int likeliest_node(const Grid& grid, const Alignment& guide) const;

  ScoringFamily family_;
  Beta beta_;
  /// By node.
  Memo<int, Weights> weights_;
};

}  // namespace robustalign::detail
