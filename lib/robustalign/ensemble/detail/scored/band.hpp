#pragma once

#include <robustalign/ensemble/detail/scored/weights.hpp>

#include <optional>

// For long, close sequences nearly all of the papers' ensemble lies in a narrow band.
namespace robustalign::detail {

struct WeightyBand {
  /// For each residue of a.
  std::vector<ColumnSpan> rows;
  /// Of the paths within it.
  Wide z;

  double cells() const { return cells_of(rows); }
};

/// A band around the anchors, with the whole rectangle between any two, that is widened until doubling its margin no
/// longer changes Z. Nothing for short sequences, or where the whole grid in vector code would be quicker.
std::optional<WeightyBand> weighty_band(const Grid& grid, const Weights& weights);

/// What one cell of a band costs, in cells of the vector code.
inline constexpr double kStepsInBand = 30;
/// Pairs outside a band can be this likely.
inline constexpr double kOutsideBand = 1e-10;

}  // namespace robustalign::detail
