#pragma once

#include <robustalign/sequence/alignment.hpp>

#include <cstdint>

namespace robustalign::detail {

/// One row of the sum-of-weights recurrence. Arrays are in Stripes.
struct SumRow {
  /// Of this row's residue against each column; 0 in column 0 and in the padding.
  const double* odds;
  /// The sums of the row above, in its scale, on entry; of this row on return.
  double* all;
  /// The sums of paths that end by going down: of this row on entry, of the next on return.
  double* down;
  /// Receives the sum of what may precede each pair.
  double* before_pair;
  int size;
  double open;
  /// Of extending a gap, from the power 0 to the length of a stretch.
  const double* extend_powers;
  /// 1 if a gap may follow one in the other sequence, else 0.
  double touch;
  /// Takes the row above to this row's scale.
  double rescale;
  /// Added before every pair, so that what underflows is overestimated and not lost.
  double floor;

  /// Null if paths start only at the corner. Otherwise a path may start before a pair with weight
  /// start_scale * max(start_of_row, starts[j]), and end after it with max(end_of_row, ends[j]).
  const double* starts;
  const double* ends;
  double start_scale;
  double start_of_row;
  double end_of_row;
};

struct SumRowResult {
  /// No sum is larger, and one is at least half of it.
  double largest = 0;
  /// The sum of the paths that end in this row, if they may.
  double endings = 0;
};

SumRowResult fill_sum_row(const SumRow& row);

/// factors[j] = exp(sum over k of of_row[k] * of_columns[k * size + j])
struct FactorRow {
  const float* of_row;
  const float* of_columns;
  /// An even number.
  int features;
  int size;
  /// The sum is cut to this either way.
  float largest;
  float* factors;
};

void fill_factor_row(const FactorRow& row);

/// odds[j] = of_letters[j] * factors[mirrored ? size - 1 - j : j]
struct OddsRow {
  const double* of_letters;
  const float* factors;
  bool mirrored;
  int size;
  double* odds;
};

void fill_odds_row(const OddsRow& row);

/// One row of match probabilities: factor * odds[j] * forward[j] * backward[-j].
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
