#pragma once

#include <robustalign/ensemble/detail/positions.hpp>
#include <robustalign/ensemble/detail/scored/band.hpp>

namespace robustalign::detail {

/// In a band if there is one; else by the vector code where its range is enough, and otherwise by the plain recurrence.
Posterior posterior_of(const Grid& grid, const Weights& weights, const PosteriorOptions& options);
/// ln Z over the whole grid, never a band.
double log_z_of(const Grid& grid, const Weights& weights);

/// In doubles, with one scale for each row. Nothing if that may have lost part of the answer.
std::optional<Posterior> scaled_posterior(const Grid& grid, const Weights& weights, const PosteriorOptions& options);
std::optional<double> scaled_log_z(const Grid& grid, const Weights& weights);

/// The plain recurrence, in numbers that have an exponent each. A band with no rows stands for the whole grid.
Posterior plain_posterior(const Grid& grid, const Weights& weights, const PosteriorOptions& options,
                          const WeightyBand& band = {});

}  // namespace robustalign::detail
