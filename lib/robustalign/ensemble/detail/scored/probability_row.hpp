#pragma once

#include <robustalign/sequence/alignment.hpp>

#include <cstdint>

namespace robustalign::detail {

/// One row of match probabilities: factor * odds[j] * forward[j] * backward[-j]. Arrays are in Stripes.
struct ProbabilityRow {
  const double* odds;
  /// Holds the probabilities on return.
  double* forward;
  const double* backward;
  double factor;
  int size;
  double threshold;
  /// The row's residue.
  int i;
  /// Receives those that reach the threshold, in order. Column 0 and the padding count as residues.
  WeightedPair* pairs;
  /// Working memory, as long as a row.
  std::uint64_t* marks;
  /// Null, or to be increased by p and by -p ln p, for each place and for the row.
  double* column_sums;
  double* column_entropies;
  double* row_sum;
  double* row_entropy;
};

/// Returns how many pairs reach the threshold.
int fill_probability_row(const ProbabilityRow& row);

}  // namespace robustalign::detail
