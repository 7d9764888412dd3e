#include <robustalign/ensemble/posterior.hpp>

#include <robustalign/ensemble/detail/forward_backward.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

namespace robustalign {

Posterior match_probabilities(const Sequence& a, const Sequence& b, const Scoring& scoring, Beta beta,
                              const PosteriorOptions& options) {
  if (!(options.min_probability >= 0 && options.min_probability <= 1)) {
    throw OptionError("the least probability to list must lie between 0 and 1, such as 0.01");
  }
  const detail::Grid grid = detail::make_grid(a, b, scoring.matrix.alphabet(), scoring.mode, options.limits);
  // Only a threshold near 0 lists much of the grid: probabilities fall fast away from the best paths.
  constexpr double kListsAll = 1e-30;
  if (options.min_probability < kListsAll) {
    detail::require_memory(2 * sizeof(WeightedPair) * grid.cells(), options.limits, "listing every pair's probability");
  }
  return detail::posterior_of(grid, detail::Weights(scoring, beta), options);
}

}  // namespace robustalign
