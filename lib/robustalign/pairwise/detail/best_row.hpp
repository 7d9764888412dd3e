#pragma once

#include <cstdint>
#include <limits>

namespace robustalign::detail {

/// The score of no path. Real scores stay within a quarter of it, and skewed ones within half, so sums cannot wrap.
template <class T>
inline constexpr T kNever = std::numeric_limits<T>::min() / 2;

/// One row of the best-score recurrence, in fixed point. Its scores are skewed: each residue that a path has
/// passed adds the cost of extending a gap, so that extending one costs nothing. Arrays are in Stripes.
///
/// A row of best scores leaves out the gaps that come in from other lanes. It is followed by one more vector,
/// which has the best of those for each lane.
template <class T>
struct BestRow {
  /// Of this row's residue against each column.
  const T* scores;
  /// Best scores of the row above.
  const T* above;
  /// What stands left of the first of those.
  T corner;
  /// Best scores of paths that end by going down: of this row on entry, of the next on return.
  T* down;
  /// In a Scratch.
  T* best;
  int size;
  /// Less the cost of extending.
  T open;
  /// Null, or else no best score is below floor[j] + floor_rise.
  const T* floor;
  T floor_rise;
};

void fill_best_row(const BestRow<std::int32_t>& row);
void fill_best_row(const BestRow<std::int64_t>& row);

/// The greatest of row[k] - skews[k], for arrays in Stripes.
std::int32_t highest_of(const std::int32_t* row, const std::int32_t* skews, int size);
std::int64_t highest_of(const std::int64_t* row, const std::int64_t* skews, int size);

}  // namespace robustalign::detail
