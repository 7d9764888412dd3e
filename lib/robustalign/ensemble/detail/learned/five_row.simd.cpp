// The vector twin of fill_five_row(). With a the row's residue and b the column's:
//
//   match[j]   = odds[j] * (onward[j - 1] + start_a start_b)
//   leaving    = after_a after_b match[j]
//   down[j]    = skip_a * entering[j];        entering[j] <- down[j] + open * leaving       (short, and long)
//   turning[j] = leaving + touch * (both downs)
//   right[j]   = skip_b * (right[j - 1] + open * turning[j - 1])                            (short, and long)
//                where the long one has long_turn * long down, in place of open * touch * long down
//   onward[j] <- match[j] + (before of the next a and b) * (both downs + both rights)
//
// Each lane sums `right` within its own stretch. What the lanes before it pass on is added when the next row
// reads `onward`, which spares a second loop.
#include <robustalign/ensemble/detail/learned/five_row.hpp>

#include <robustalign/support/detail/vector_target.hpp>

#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/ensemble/detail/learned/five_row.simd.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using LanesOf = hn::CappedTag<T, FiveRow<T>::kMostLanes>;

/// To a millionth, for |x| up to 15. hn::Exp takes twice as long over cases that cannot arise here.
template <class D>
HWY_INLINE hn::Vec<D> bounded_exp(D d, hn::Vec<D> x) {
  const hn::RebindToSigned<D> di;
  const auto twos = hn::Mul(x, hn::Set(d, std::numbers::log2e_v<float>));
  const auto whole = hn::NearestInt(twos);
  const auto rest = hn::Sub(twos, hn::ConvertTo(d, whole));
  auto power = hn::Set(d, 0.00132764920F);  // 2^rest, by the polynomial of least relative error on [-1/2, 1/2]
  for (const float term : {0.00967554913F, 0.0555071329F, 0.240221196F, 0.693146967F, 1.00000007F})
    power = hn::MulAdd(power, rest, hn::Set(d, term));
  return hn::BitCast(d, hn::Add(hn::BitCast(di, power), hn::ShiftLeft<23>(whole)));
}

template <class T>
void five_odds(const OddsRow<T>& given) {
  const OddsRow<T> row = given;  // a copy, which the stores cannot alias
  const LanesOf<T> d;
  const hn::Rebind<float, decltype(d)> df;
  const auto largest = hn::Set(df, Regime::kLargestProduct);
  for (int j = 0; j < row.size; j += static_cast<int>(hn::Lanes(d))) {
    auto odds = hn::Mul(hn::Load(df, row.of_letters + j), hn::Set(df, row.factor));
    if (row.products != nullptr)
      odds = hn::Mul(odds, bounded_exp(df, hn::Clamp(hn::Load(df, row.products + j), hn::Neg(largest), largest)));
    if constexpr (std::is_same_v<T, float>) {
      hn::Store(odds, d, row.odds + j);
    } else {
      hn::Store(hn::PromoteTo(d, odds), d, row.odds + j);
    }
  }
}

/// Moves each value `by` lanes in the direction of the row, and brings in zeros.
template <bool kBackward, class D>
HWY_INLINE hn::Vec<D> passed_on(D d, hn::Vec<D> values, int by) {
  const hn::RebindToSigned<D> di;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const auto sources = hn::And(hn::Iota(di, kBackward ? by : lanes - by), hn::Set(di, lanes - 1));
  const auto moved = hn::TableLookupLanes(values, hn::IndicesFromVec(d, sources));
  return kBackward ? hn::IfThenElseZero(hn::FirstN(d, lanes - by), moved)
                   : hn::IfThenZeroElse(hn::FirstN(d, by), moved);
}

/// From what leaves each lane, what enters it from all lanes before. It is a prefix scan for
///
///   enters[l + 1] = leaving[l] + across[l] * enters[l]
///
/// At the top of the loop, `leaving` is a sum and `across` a product over the `by` lanes that end with each.
template <bool kBackward, class D>
HWY_INLINE hn::Vec<D> from_lanes_before(D d, hn::Vec<D> leaving, hn::Vec<D> across) {
  const int lanes = static_cast<int>(hn::Lanes(d));
  HWY_UNROLL(4)
  for (int by = 1; by < lanes; by *= 2) {
    leaving = hn::MulAdd(passed_on<kBackward>(d, leaving, by), across, leaving);
    across = hn::Mul(across, passed_on<kBackward>(d, across, by));
  }
  return passed_on<kBackward>(d, leaving, 1);
}

template <bool kBackward, class T>
HWY_INLINE FiveRowResult<T> five_row(const FiveRow<T>& row, T* sums, const FiveProbabilities<T> wanted) {
  const LanesOf<T> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const FiveColumns<T> b = row.columns;
  const T* const odds = row.odds;
  T* const onward = row.carry;
  T* const entering_short = onward + b.size;
  T* const entering_long = entering_short + b.size;
  T* const passed = entering_long + b.size;
  const auto short_open = hn::Set(d, row.regime.short_open);
  const auto long_open = hn::Set(d, row.regime.long_open);
  const auto long_skip = hn::Set(d, row.regime.long_skip);
  const auto touch = hn::Set(d, row.regime.touch);
  const auto long_turn = hn::Set(d, row.regime.long_turn);
  const auto rescale = hn::Set(d, row.rescale);
  const auto short_down_skip = hn::Set(d, row.rescale * row.short_skip);
  const auto long_down_skip = hn::Mul(rescale, long_skip);
  const auto after = hn::Set(d, row.after);
  const auto before_next = hn::Set(d, row.before_next);
  const auto start = hn::Set(d, row.start);
  const auto floor = hn::Set(d, row.floor);
  const auto root_factor = hn::Set(d, wanted.root_factor);
  const auto passed_short = hn::Load(d, passed);
  const auto passed_long = hn::Load(d, passed + FiveRow<T>::kMostLanes);
  const auto onward_at = [&](int j) HWY_ATTR {
    return hn::MulAdd(passed_short, hn::Load(d, b.short_reach + j),
                      hn::MulAdd(passed_long, hn::Load(d, b.long_reach + j), hn::Load(d, onward + j)));
  };

  auto diagonal = passed_on<kBackward>(d, onward_at(kBackward ? 0 : b.size - lanes), 1);
  auto running_short = hn::Zero(d);
  auto running_long = hn::Zero(d);
  auto largest = hn::Zero(d);
  auto total = hn::Zero(d);
  auto greatest = hn::Zero(d);
  for (int done = 0; done < b.size; done += lanes) {
    const int j = kBackward ? b.size - lanes - done : done;
    const auto before_pair = hn::MulAdd(diagonal, rescale, hn::MulAdd(start, hn::Load(d, b.start + j), floor));
    const auto match = hn::Mul(before_pair, hn::Load(d, odds + j));
    const auto leaving = hn::Mul(match, hn::Mul(after, hn::Load(d, b.after + j)));
    const auto short_down = hn::Mul(hn::Load(d, entering_short + j), short_down_skip);
    const auto long_down = hn::Mul(hn::Load(d, entering_long + j), long_down_skip);
    const auto short_right = hn::Mul(running_short, hn::Load(d, b.short_skip + j));
    const auto long_right = hn::Mul(running_long, long_skip);
    const auto down = hn::Add(short_down, long_down);
    const auto turning = hn::MulAdd(short_down, touch, leaving);
    const auto all = hn::MulAdd(hn::Add(down, hn::Add(short_right, long_right)),
                                hn::Mul(before_next, hn::Load(d, b.before_next + j)), match);
    diagonal = onward_at(j);
    running_short = hn::MulAdd(hn::MulAdd(long_down, touch, turning), short_open, short_right);
    running_long = hn::Add(hn::MulAdd(turning, long_open, hn::Mul(long_down, long_turn)), long_right);
    largest = hn::Max(largest, all);
    hn::Store(all, d, onward + j);
    hn::Store(hn::MulAdd(leaving, short_open, short_down), d, entering_short + j);
    hn::Store(hn::MulAdd(leaving, long_open, long_down), d, entering_long + j);
    if constexpr (kBackward) {
      hn::Store(match, d, sums + j);
      total = hn::MulAdd(match, hn::Load(d, b.end + j), total);
    } else {
      const auto p = hn::Mul(hn::Mul(before_pair, root_factor), hn::Mul(hn::Load(d, wanted.backward + j), root_factor));
      hn::Store(p, d, wanted.probabilities + j);
      hn::Store(hn::Add(p, hn::Load(d, wanted.column_sums + j)), d, wanted.column_sums + j);
      total = hn::Add(total, p);
      greatest = hn::Max(greatest, p);
    }
  }
  if constexpr (!kBackward) hn::Store(greatest, d, wanted.greatest);
  hn::Store(hn::Mul(before_next, from_lanes_before<kBackward>(d, running_short, hn::Load(d, b.short_across))), d,
            passed);
  hn::Store(hn::Mul(before_next, from_lanes_before<kBackward>(d, running_long, hn::Set(d, b.long_across))), d,
            passed + FiveRow<T>::kMostLanes);
  return {hn::GetLane(hn::MaxOfLanes(d, largest)), hn::GetLane(hn::SumOfLanes(d, total))};
}

template <class T>
FiveRowResult<T> five_backward(const FiveRow<T>& row, T* sums) {
  return five_row<true, T>(row, sums, {});
}

template <class T>
FiveRowResult<T> five_forward(const FiveRow<T>& row, const FiveProbabilities<T>& wanted) {
  return five_row<false, T>(row, nullptr, wanted);
}

FiveKernels<float> float_kernels() {
  return {five_odds<float>, five_backward<float>, five_forward<float>};
}

FiveKernels<double> double_kernels() {
  return {five_odds<double>, five_backward<double>, five_forward<double>};
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace robustalign::detail {

FiveKernels<float> five_kernels(float) {
  return ROBUSTALIGN_KERNEL(float_kernels)();
}

FiveKernels<double> five_kernels(double) {
  return ROBUSTALIGN_KERNEL(double_kernels)();
}

}  // namespace robustalign::detail
#endif
