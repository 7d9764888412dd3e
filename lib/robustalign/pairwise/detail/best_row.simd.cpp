// The vector twin of fill_row() in grid.hpp, for best scores:
//
//   match[j] = above[j - 1] + scores[j]
//   right[j] = max over k < j of max(match[k], down[k]) - open
//   best[j]  = max(match[j], down[j], right[j], floor[j])
//   down[j] <- max(match[j] - open, down[j])
//
// Extending a gap is free here (see BestRow), so `right` is a running maximum, which takes log2(lanes) steps.
#include <robustalign/pairwise/detail/best_row.hpp>

#include <robustalign/support/detail/vector_target.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/pairwise/detail/best_row.simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// The plain case has no floor, and opening costs something, so that `right` may take in k = j too.
template <bool kPlain, class T>
HWY_INLINE void best_row_as(const BestRow<T> row) {
  const hn::CappedTag<T, kRowPadding> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  // Each lane takes the one `by` to its left, or else the first, which does a maximum no harm.
  const auto from_left = [&](T by) HWY_ATTR {
    return hn::IndicesFromVec(d, hn::Max(hn::Sub(hn::Iota(d, 0), hn::Set(d, by)), hn::Zero(d)));
  };
  const auto by1 = from_left(1);
  const auto by2 = from_left(2);
  const auto by4 = from_left(4);
  const auto by8 = from_left(8);
  const auto last = hn::IndicesFromVec(d, hn::Set(d, static_cast<T>(lanes - 1)));
  const auto open = hn::Set(d, row.open);

  auto carry = hn::Set(d, kNever<T>);
  for (int j = 0; j < row.size; j += lanes) {
    const auto match = hn::Add(hn::LoadU(d, row.above + j - 1), hn::Load(d, row.scores + j));
    const auto down = hn::Load(d, row.down + j);
    hn::Store(hn::Max(hn::Sub(match, open), down), d, row.down + j);
    auto best = hn::Max(match, down);

    auto running = hn::Sub(best, open);
    if (lanes > 1) running = hn::Max(running, hn::TableLookupLanes(running, by1));
    if (lanes > 2) running = hn::Max(running, hn::TableLookupLanes(running, by2));
    if (lanes > 4) running = hn::Max(running, hn::TableLookupLanes(running, by4));
    if (lanes > 8) running = hn::Max(running, hn::TableLookupLanes(running, by8));
    if (!kPlain && row.floor != nullptr) best = hn::Max(best, hn::LoadU(d, row.floor + j));
    const auto right = kPlain ? running : hn::IfThenElse(hn::FirstN(d, 1), carry, hn::TableLookupLanes(running, by1));
    hn::Store(hn::Max(hn::Max(best, carry), right), d, row.best + j);
    carry = hn::Max(carry, hn::TableLookupLanes(running, last));
  }
}

template <class T>
HWY_INLINE void best_row(const BestRow<T>& row) {
  return row.open >= 0 && row.floor == nullptr ? best_row_as<true>(row) : best_row_as<false>(row);
}

void best_row_32(const BestRow<std::int32_t>& row) {
  best_row(row);
}

void best_row_64(const BestRow<std::int64_t>& row) {
  best_row(row);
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

}  // namespace robustalign::detail
#endif
