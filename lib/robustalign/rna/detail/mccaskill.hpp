#pragma once

#include <robustalign/rna/detail/loop_weights.hpp>
#include <robustalign/sequence/alignment.hpp>

#include <optional>

namespace robustalign::detail {

struct PairProbabilities {
  double log_z = 0;
  /// Those above 0 that reach the minimum, in order.
  std::vector<WeightedPair> pairs;
};

/// In doubles with a scale for each span, and nothing if their range proves too small; or in Wide numbers. The loops
/// are those of one sequence, or MeanLoops.
template <class Real, class AnyLoops = Loops>
std::optional<PairProbabilities> mccaskill(const AnyLoops& loops, double min_probability);

}  // namespace robustalign::detail
