// The vector twin of fill_row() in grid.hpp, for best scores:
//
//   match[j] = above[j - 1] + scores[j]
//   right[j] = max over k < j of max(match[k], down[k]) - open
//   best[j]  = max(match[j], down[j], right[j], floor[j])
//   down[j] <- max(match[j] - open, down[j])
//
// Extending a gap is free here (see BestRow), so `right` is a running maximum.
#include <robustalign/pairwise/detail/best_row.hpp>

#include <robustalign/pairwise/detail/stripes.hpp>
#include <robustalign/support/detail/scratch.hpp>
#include <robustalign/support/detail/vector_target.hpp>

#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/pairwise/detail/best_row.simd.cpp"
#endif
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <bool kFloor, class T>
HWY_INLINE void best_row_with(const BestRow<T> row) {
  const hn::CappedTag<T, Stripes::kWidest / sizeof(T)> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  // Each lane takes the one `by` to its left, or else the first.
  const auto from_left = [&](auto values, T by) HWY_ATTR {
    return hn::TableLookupLanes(values, hn::IndicesFromVec(d, hn::Max(hn::Iota(d, -by), hn::Zero(d))));
  };
  const auto shifted = [&](auto values, T first) HWY_ATTR {
    return hn::IfThenElse(hn::FirstN(d, 1), hn::Set(d, first), from_left(values, 1));
  };
  const auto open = hn::Set(d, row.open);

  const auto came_in = hn::Load(d, row.above + row.size);
  auto diagonal = shifted(hn::Max(hn::Load(d, row.above + row.size - lanes), came_in), row.corner);
  auto right = hn::Set(d, kNever<T>);
  for (int j = 0; j < row.size; j += lanes) {
    const auto match = hn::Add(diagonal, hn::Load(d, row.scores + j));
    const auto down = hn::Load(d, row.down + j);
    const auto match_or_down = hn::Max(match, down);
    auto best = hn::Max(match_or_down, right);
    if (kFloor) best = hn::Max(best, hn::Add(hn::Load(d, row.floor + j), hn::Set(d, row.floor_rise)));
    diagonal = hn::Max(hn::Load(d, row.above + j), came_in);
    right = hn::Max(right, hn::Sub(match_or_down, open));
    hn::Store(hn::Max(hn::Sub(match, open), down), d, row.down + j);
    hn::Store(best, d, row.best + j);
    hwy::Prefetch(row.best + j + Scratch::kLookAhead / sizeof(T));
  }

  // A prefix maximum over the lanes, by doubling: each gets the best gap that opened in any lane to its left.
  right = shifted(right, kNever<T>);
  HWY_UNROLL(4)
  for (int by = 1; by < lanes; by *= 2) right = hn::Max(right, from_left(right, by));
  hn::Store(right, d, row.best + row.size);
}

template <class T>
HWY_INLINE void best_row(const BestRow<T>& row) {
  return row.floor != nullptr ? best_row_with<true>(row) : best_row_with<false>(row);
}

template <class T>
HWY_INLINE T highest(const T* row, const T* skews, int size) {
  const hn::CappedTag<T, Stripes::kWidest / sizeof(T)> d;
  auto found = hn::Set(d, kNever<T>);
  for (int k = 0; k < size; k += static_cast<int>(hn::Lanes(d)))
    found = hn::Max(found, hn::Sub(hn::Load(d, row + k), hn::Load(d, skews + k)));
  return hn::GetLane(hn::MaxOfLanes(d, found));
}

void best_row_32(const BestRow<std::int32_t>& row) {
  best_row(row);
}

void best_row_64(const BestRow<std::int64_t>& row) {
  best_row(row);
}

std::int32_t highest_32(const std::int32_t* row, const std::int32_t* skews, int size) {
  return highest(row, skews, size);
}

std::int64_t highest_64(const std::int64_t* row, const std::int64_t* skews, int size) {
  return highest(row, skews, size);
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace robustalign::detail {

void fill_best_row(const BestRow<std::int32_t>& row) {
  ROBUSTALIGN_KERNEL(best_row_32)(row);
}

void fill_best_row(const BestRow<std::int64_t>& row) {
  ROBUSTALIGN_KERNEL(best_row_64)(row);
}

std::int32_t highest_of(const std::int32_t* row, const std::int32_t* skews, int size) {
  return ROBUSTALIGN_KERNEL(highest_32)(row, skews, size);
}

std::int64_t highest_of(const std::int64_t* row, const std::int64_t* skews, int size) {
  return ROBUSTALIGN_KERNEL(highest_64)(row, skews, size);
}

}  // namespace robustalign::detail
#endif
