#pragma once

namespace robustalign::detail {

/// One row of the sum-of-weights recurrence. Arrays are in Stripes.
struct SumRow {
  /// The odds of this row's residue against each column; 0 in column 0 and in the padding.
  const double* odds;
  /// The sums of the row above, in its scale, on entry; of this row on return.
  double* all;
  /// The sums of paths that end by going down: of this row on entry, of the next on return.
  double* down;
  /// Receives the sum of what may precede each pair.
  double* before_pair;
  int size;
  double open;
  /// The powers of the weight of extending a gap, from 0 to the length of a stretch.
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

}  // namespace robustalign::detail
