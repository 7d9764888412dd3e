#pragma once

#include <robustalign/ensemble/detail/scored/weights.hpp>
#include <robustalign/ensemble/detail/tuning.hpp>

#include <optional>

// For long, close sequences nearly all of the papers' ensemble lies in a narrow band.
namespace robustalign::detail {

struct WeightyBand {
  /// For each residue of a, the residues of b that it may match.
  std::vector<ColumnSpan> rows;
  /// The sum of the weights of the paths within the band.
  Wide z;

  double cells() const { return cells_of(rows); }
};

/// A band around the anchors, with the whole rectangle between any two, that is widened until doubling its margin no
/// longer changes Z. It leaves out the anchors that a rival could outweigh (rivals.hpp). Nothing for short sequences,
/// or where the whole grid in vector code would be quicker.
std::optional<WeightyBand> weighty_band(const Grid& grid, const Weights& weights);

}  // namespace robustalign::detail
