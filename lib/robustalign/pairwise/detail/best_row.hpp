#pragma once

#include <cstdint>
#include <limits>

namespace robustalign::detail {

/// Rows are aligned to, and padded to a multiple of, this many elements.
inline constexpr int kRowPadding = 16;

constexpr int padded(int size) {
  return (size + kRowPadding - 1) / kRowPadding * kRowPadding;
}

/// The score of no path. Real scores stay within a quarter of it, and skewed ones within half, so sums cannot wrap.
template <class T>
inline constexpr T kNever = std::numeric_limits<T>::min() / 2;

/// One row of the best-score recurrence, in fixed point. Its scores are skewed: each residue that a path has
/// passed adds the cost of extending a gap, so that extending one costs nothing.
template <class T>
struct BestRow {
  /// Of this row's residue against each column.
  const T* scores;
  /// Best scores of the row above. Element -1 is read too.
  const T* above;
  /// Best scores of paths that end by going down: of this row on entry, of the next on return.
  T* down;
  T* best;
  int size;
  /// Less the cost of extending.
  T open;
  /// Null, or for each column a score that no best one is below. It need not be aligned.
  const T* floor;
};

void fill_best_row(const BestRow<std::int32_t>& row);
void fill_best_row(const BestRow<std::int64_t>& row);

}  // namespace robustalign::detail
