// The vector twin of fill_row() in grid.hpp, for best scores:
//
//   match[j] = above[j - 1] + scores[j]
//   right[j] = max over k < j of max(match[k], down[k]) - open - (j - 1 - k) extend
//   best[j]  = max(match[j], down[j], right[j], floor)
//   down[j] <- max(match[j] - open, down[j] - extend)
//
// Adding k * extend to each term turns `right` into a running maximum, which takes log2(lanes) steps.
#include <robustalign/pairwise/detail/best_row.hpp>

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/pairwise/detail/best_row.simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class T>
HWY_INLINE void best_row(const BestRow<T> row) {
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
  const auto first_lane = hn::FirstN(d, 1);

  const auto open = hn::Set(d, row.open);
  const auto extend = hn::Set(d, row.extend);
  const auto floor = hn::Set(d, row.floor);
  const auto vector_extend = hn::Set(d, row.extend * lanes);
  HWY_ALIGN std::array<T, kRowPadding> ramp_values;
  for (int lane = 0; lane < lanes; ++lane) ramp_values[lane] = row.extend * lane;
  const auto ramp = hn::Load(d, ramp_values.data());
  const auto ramp_less_open = hn::Add(ramp, hn::Sub(extend, open));

  auto carry = hn::Set(d, kNever<T>);
  for (int j = 0; j < row.size; j += lanes) {
    const auto match = hn::Add(hn::LoadU(d, row.above + j - 1), hn::Load(d, row.scores + j));
    const auto down = hn::Load(d, row.down + j);
    hn::Store(hn::Max(hn::Sub(match, open), hn::Sub(down, extend)), d, row.down + j);
    const auto match_or_down = hn::Max(match, down);

    auto running = hn::Add(match_or_down, ramp_less_open);
    if (lanes > 1) running = hn::Max(running, hn::TableLookupLanes(running, by1));
    if (lanes > 2) running = hn::Max(running, hn::TableLookupLanes(running, by2));
    if (lanes > 4) running = hn::Max(running, hn::TableLookupLanes(running, by4));
    if (lanes > 8) running = hn::Max(running, hn::TableLookupLanes(running, by8));
    const auto before = hn::IfThenElse(first_lane, carry, hn::Max(carry, hn::TableLookupLanes(running, by1)));
    carry = hn::Sub(hn::Max(carry, hn::TableLookupLanes(running, last)), vector_extend);
    hn::Store(hn::Max(hn::Max(match_or_down, floor), hn::Sub(before, ramp)), d, row.best + j);
  }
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

HWY_EXPORT(best_row_32);
HWY_EXPORT(best_row_64);

void fill_best_row(const BestRow<std::int32_t>& row) {
  HWY_DYNAMIC_DISPATCH(best_row_32)(row);
}

void fill_best_row(const BestRow<std::int64_t>& row) {
  HWY_DYNAMIC_DISPATCH(best_row_64)(row);
}

}  // namespace robustalign::detail
#endif
