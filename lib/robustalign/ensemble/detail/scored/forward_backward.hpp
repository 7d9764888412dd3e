#pragma once

#include <robustalign/ensemble/detail/scored/weights.hpp>

namespace robustalign::detail {

/// In a band if there is one; else by the vector code where its range is enough, and otherwise by the plain recurrence.
Posterior posterior_of(const Grid& grid, const Weights& weights, const PosteriorOptions& options);
/// Over the whole grid.
double log_z_of(const Grid& grid, const Weights& weights);

/// In doubles, with one scale for each row. Nothing if that may have lost part of the answer.
std::optional<Posterior> scaled_posterior(const Grid& grid, const Weights& weights, const PosteriorOptions& options);
std::optional<double> scaled_log_z(const Grid& grid, const Weights& weights);

/// The plain recurrence, in numbers that have an exponent each.
Posterior plain_posterior(const Grid& grid, const Weights& weights, const PosteriorOptions& options);

/// From the sum of p and of -p ln p over a residue's pairs.
PositionSummary summarise_position(double matched, double match_entropy);

/// Fills Posterior::a and b from the pairs that it lists.
void summarise_positions(Posterior& posterior, int m, int n);

}  // namespace robustalign::detail
