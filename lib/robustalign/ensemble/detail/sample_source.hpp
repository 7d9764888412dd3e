#pragma once

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/sampler.hpp>
#include <robustalign/pairwise/detail/grid.hpp>
#include <robustalign/support/budget.hpp>
#include <robustalign/support/detail/random.hpp>

namespace robustalign::detail {

/// What stands behind a Sampler.
class SampleSource {
 public:
  virtual ~SampleSource() = default;
  virtual Sample draw(Random& random) const = 0;
};

struct ScoringToSample {
  Scoring scoring;
  std::optional<double> distance;
};

/// Draws one of the scorings, each as often, and then an alignment by its weight.
std::shared_ptr<const SampleSource> scored_samples(Grid grid, std::span<const ScoringToSample> scorings, Beta beta,
                                                   const Budget& budget);

}  // namespace robustalign::detail
