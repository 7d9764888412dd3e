// The vector twin of fill_row() in grid.hpp, for sums of weights:
//
//   match[j] = odds[j] * (above[j - 1] + start[j])
//   right[j] = open * (match[j - 1] + touch * down[j - 1]) + extend * right[j - 1]
//   all[j]   = match[j] + down[j] + right[j]
//   down[j] <- open * match[j] + extend * down[j]
//
// Each lane first sums `right` within its own stretch, and then takes in what the lanes to its left pass on.
#include <robustalign/ensemble/detail/scored/sum_row.hpp>

#include <robustalign/pairwise/detail/stripes.hpp>
#include <robustalign/support/detail/vector_target.hpp>

#include <cstdint>

#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/ensemble/detail/scored/sum_row.simd.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <bool kOpenEnds>
HWY_INLINE SumRowResult sum_row_with(const SumRow row) {
  const hn::CappedTag<double, Stripes::kWidest / sizeof(double)> d;
  const hn::RebindToSigned<decltype(d)> di;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const auto shifted = [&](auto values, std::int64_t by) HWY_ATTR {
    const auto sources = hn::IndicesFromVec(d, hn::Max(hn::Iota(di, -by), hn::Zero(di)));
    return hn::IfThenZeroElse(hn::FirstN(d, by), hn::TableLookupLanes(values, sources));
  };
  const auto open = hn::Set(d, row.open);
  const auto extend = hn::Set(d, row.extend_powers[1]);
  const auto touch = hn::Set(d, row.touch);
  const auto rescale = hn::Set(d, row.rescale);
  const auto floor = hn::Set(d, row.floor);

  auto diagonal = shifted(hn::Load(d, row.all + row.size - lanes), 1);
  auto running = hn::Zero(d);
  auto largest = hn::Zero(d);
  auto endings = hn::Zero(d);
  for (int j = 0; j < row.size; j += lanes) {
    auto start = floor;
    if (kOpenEnds) {
      start = hn::MulAdd(hn::Max(hn::Set(d, row.start_of_row), hn::Load(d, row.starts + j)),
                         hn::Set(d, row.start_scale), floor);
    }
    const auto before_pair = hn::MulAdd(diagonal, rescale, start);
    const auto match = hn::Mul(before_pair, hn::Load(d, row.odds + j));
    const auto down = hn::Mul(hn::Load(d, row.down + j), rescale);
    diagonal = hn::Load(d, row.all + j);
    hn::Store(before_pair, d, row.before_pair + j);
    hn::Store(hn::MulAdd(match, open, hn::Mul(down, extend)), d, row.down + j);
    const auto all = hn::MulAdd(running, open, hn::Add(match, down));
    hn::Store(all, d, row.all + j);
    largest = hn::Max(largest, all);
    running = hn::MulAdd(running, extend, hn::MulAdd(down, touch, match));
    if (kOpenEnds) endings = hn::MulAdd(match, hn::Max(hn::Set(d, row.end_of_row), hn::Load(d, row.ends + j)), endings);
  }

  // What enters lane l is from_left[l] = open * running[l - 1] + extend^stretch * from_left[l - 1].
  // A prefix scan solves that; each round doubles the number of lanes taken in.
  auto from_left = shifted(hn::Mul(running, open), 1);
  auto decay = hn::Set(d, row.extend_powers[row.size / lanes]);
  HWY_UNROLL(4)
  for (int by = 1; by < lanes; by *= 2) {
    from_left = hn::MulAdd(shifted(from_left, by), decay, from_left);
    decay = hn::Mul(decay, decay);
  }
  for (int k = 0; k * lanes < row.size; ++k) {
    double* const all = row.all + k * lanes;
    hn::Store(hn::MulAdd(from_left, hn::Set(d, row.extend_powers[k]), hn::Load(d, all)), d, all);
  }
  return {hn::GetLane(hn::MaxOfLanes(d, hn::Add(largest, from_left))),
          kOpenEnds ? hn::GetLane(hn::SumOfLanes(d, endings)) : 0};
}

SumRowResult sum_row(const SumRow& row) {
  return row.starts != nullptr ? sum_row_with<true>(row) : sum_row_with<false>(row);
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace robustalign::detail {

SumRowResult fill_sum_row(const SumRow& row) {
  return ROBUSTALIGN_KERNEL(sum_row)(row);
}

}  // namespace robustalign::detail
#endif
