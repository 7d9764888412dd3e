#include <robustalign/ensemble/posterior.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/detail/scored/forward_backward.hpp>
#include <robustalign/pairwise/detail/position_scores.hpp>

namespace robustalign {

Posterior match_probabilities(const Sequence& a, const Sequence& b, const Scoring& scoring, Beta beta,
                              const PosteriorOptions& options) {
  detail::check_least_probability(options.min_probability);
  const detail::Grid grid = detail::make_grid(a, b, scoring.matrix.alphabet(), scoring.mode, options.limits);
  return detail::posterior_of(grid, detail::Weights(detail::on_grid(scoring, grid, options.limits), beta), options);
}

}  // namespace robustalign
