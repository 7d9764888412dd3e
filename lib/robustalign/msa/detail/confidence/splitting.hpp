#pragma once

#include <robustalign/msa/detail/confidence/confidence.hpp>

namespace robustalign::detail {

/// An alignment in which some columns have become several.
struct SplitAlignment {
  Columns columns;
  /// By new column: the old one that it is a part of.
  std::vector<int> origins;
  /// By old column: the new column of its heaviest part.
  std::vector<int> heirs;
};

/// `parts` has each residue's part of its column, from 0. The parts of consecutive columns that hold the same rows come
/// to lie together, so that two stacked exons become one after the other.
SplitAlignment laid_out(const Columns& columns, int width, Columns parts);

/// Parts each column where its groups of residues are homologous with less than this probability.
SplitAlignment split_columns(const LinkedAlignment& alignment, const Kinship& kinship, const Calibration& calibration,
                             double least, int threads);

}  // namespace robustalign::detail
