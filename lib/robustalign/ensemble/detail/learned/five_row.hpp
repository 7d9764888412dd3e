#pragma once

#include <robustalign/ensemble/detail/learned/five_states.hpp>
#include <robustalign/pairwise/detail/stripes.hpp>

// One row of the five-state recurrence in vector code. Arrays are in Stripes, and a backward row reads them from the
// end.
namespace robustalign::detail {

/// The weights of b's residues, as one direction meets them; 0 in the padding.
template <class T>
struct FiveColumns {
  int size;
  const T* after;
  /// `before` of the next column.
  const T* before_next;
  const T* short_skip;
  const T* start;
  const T* end;
  /// What a run that enters a lane's stretch weighs on reaching each column, times before_next.
  const T* short_reach;
  const T* long_reach;
  /// For each lane, what a run weighs across its whole stretch.
  const T* short_across;
  T long_across;
};

template <class T>
struct FiveRow {
  static constexpr int kMostLanes = Stripes::kWidest / sizeof(T);
  static std::size_t carry_size(int size) { return 3UL * size + 2 * kMostLanes; }

  const Regime& regime;
  const FiveColumns<T>& columns;
  /// The weights of this row's residue. `before_next` is the next residue's, and `start` is in the row's scale.
  T after;
  T before_next;
  T short_skip;
  T start;
  /// Takes the row above to this row's scale.
  T rescale;
  /// Added before every pair, so that what underflows is overestimated and not lost.
  T floor;
  const T* odds;
  /// What the row above left, and this row leaves.
  T* carry;
};

template <class T>
struct FiveRowResult {
  /// The largest of the sums that the row leaves.
  T largest;
  /// Backward: the sum over the row's pairs, each times its column's `end`. Forward: that of their probabilities.
  T total;
};

/// What makes probabilities of a forward row: (root_factor * forward sum) * (root_factor * backward sum).
template <class T>
struct FiveProbabilities {
  const T* backward;
  T root_factor;
  T* probabilities;
  /// The greatest in each lane.
  T* greatest;
  /// To be increased by the probabilities.
  T* column_sums;
};

/// odds[j] = factor * of_letters[j] * exp(products[j]), where there are products.
template <class T>
struct OddsRow {
  int size;
  float factor;
  const float* of_letters;
  const float* products;
  T* odds;
};

template <class T>
struct FiveKernels {
  void (*odds)(const OddsRow<T>& row);
  /// Writes the sums of the paths that begin with each pair.
  FiveRowResult<T> (*backward)(const FiveRow<T>& row, T* sums);
  FiveRowResult<T> (*forward)(const FiveRow<T>& row, const FiveProbabilities<T>& wanted);
};

/// For the vector target of the moment. The argument only names the type.
FiveKernels<float> five_kernels(float);
FiveKernels<double> five_kernels(double);

}  // namespace robustalign::detail
