// The vector twin of fill_row() in grid.hpp, for sums of weights:
//
//   match[j] = odds[j] * (above[j - 1] + start[j])
//   right[j] = open * (match[j - 1] + down[j - 1]) + extend * right[j - 1]
//   all[j]   = match[j] + down[j] + right[j]
//   down[j] <- open * match[j] + extend * down[j]
//
// `right` is a running sum with decay, which takes log2(lanes) steps within a vector.
#include <robustalign/ensemble/detail/sum_row.hpp>

#include <robustalign/support/detail/vector_target.hpp>

#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/ensemble/detail/sum_row.simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr int kMostLanes = 8;
using Doubles = hn::CappedTag<double, kMostLanes>;

template <bool kOpenEnds>
HWY_INLINE SumRowResult sum_row_with(const SumRow row) {
  const Doubles d;
  const hn::RebindToSigned<Doubles> di;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const auto from_left = [&](std::int64_t by) HWY_ATTR {
    return hn::IndicesFromVec(d, hn::Max(hn::Sub(hn::Iota(di, 0), hn::Set(di, by)), hn::Zero(di)));
  };
  HWY_ALIGN std::array<double, kMostLanes + 1> powers{1};
  for (int k = 1; k <= kMostLanes; ++k) powers[k] = powers[k / 2] * (k == 1 ? row.extend : powers[k - k / 2]);
  // Zero in the lanes that have no lane `by` to their left.
  const auto decay = [&](int by) HWY_ATTR { return hn::IfThenZeroElse(hn::FirstN(d, by), hn::Set(d, powers[by])); };
  const auto by1 = from_left(1);
  const auto by2 = from_left(2);
  const auto by4 = from_left(4);
  const auto decay1 = decay(1);
  const auto decay2 = decay(2);
  const auto decay4 = decay(4);
  const auto last = hn::IndicesFromVec(d, hn::Set(di, lanes - 1));
  const auto carry_decay = hn::Load(d, powers.data());
  const auto vector_decay = hn::Set(d, powers[lanes]);
  const auto open = hn::Set(d, row.open);
  const auto open_past_first = hn::IfThenZeroElse(hn::FirstN(d, 1), open);
  const auto extend = hn::Set(d, row.extend);
  const auto touch = hn::Set(d, row.touch);
  const auto rescale = hn::Set(d, row.rescale);
  const auto floor = hn::Set(d, row.floor);

  auto carry = hn::Zero(d);
  auto largest = hn::Zero(d);
  auto endings = hn::Zero(d);
  for (int j = 0; j < row.size; j += lanes) {
    auto start = floor;
    if (kOpenEnds) {
      start = hn::MulAdd(hn::Max(hn::Set(d, row.start_of_row), hn::Load(d, row.starts + j)),
                         hn::Set(d, row.start_scale), floor);
    }
    const auto before_pair = hn::MulAdd(hn::LoadU(d, row.above + j - 1), rescale, start);
    hn::Store(before_pair, d, row.before_pair + j);
    const auto match = hn::Mul(before_pair, hn::Load(d, row.odds + j));
    const auto down = hn::Mul(hn::Load(d, row.down + j), rescale);
    hn::Store(hn::MulAdd(match, open, hn::Mul(down, extend)), d, row.down + j);
    if (kOpenEnds) endings = hn::MulAdd(match, hn::Max(hn::Set(d, row.end_of_row), hn::Load(d, row.ends + j)), endings);

    auto running = hn::MulAdd(down, touch, match);
    if (lanes > 1) running = hn::MulAdd(hn::TableLookupLanes(running, by1), decay1, running);
    if (lanes > 2) running = hn::MulAdd(hn::TableLookupLanes(running, by2), decay2, running);
    if (lanes > 4) running = hn::MulAdd(hn::TableLookupLanes(running, by4), decay4, running);
    const auto within = hn::MulAdd(hn::TableLookupLanes(running, by1), open_past_first, hn::Add(match, down));
    const auto all = hn::MulAdd(carry, carry_decay, within);
    carry = hn::MulAdd(carry, vector_decay, hn::Mul(hn::TableLookupLanes(running, last), open));
    hn::Store(all, d, row.all + j);
    largest = hn::Max(largest, all);
  }
  return {hn::GetLane(hn::MaxOfLanes(d, largest)), kOpenEnds ? hn::GetLane(hn::SumOfLanes(d, endings)) : 0};
}

SumRowResult sum_row(const SumRow& row) {
  return row.starts != nullptr ? sum_row_with<true>(row) : sum_row_with<false>(row);
}

void odds_row(const OddsRow& given) {
  const OddsRow row = given;
  const hn::CappedTag<float, 2 * kMostLanes> df;
  const Doubles d;
  const hn::Rebind<float, Doubles> half;
  const int lanes = static_cast<int>(hn::Lanes(df));
  const auto largest = hn::Set(df, row.largest);
  // Three short loops keep more work in flight than one long chain would.
  constexpr int kBlock = 256;
  HWY_ALIGN std::array<float, kBlock> values;
  for (int first = 0; first < row.size; first += kBlock) {
    const int count = HWY_MIN(kBlock, row.size - first);
    for (int j = 0; j < count; j += lanes) {
      auto even = hn::Zero(df);
      auto odd = hn::Zero(df);
      const float* const column = row.of_columns + first + j;
      for (int k = 0; k < row.features; k += 2) {
        even = hn::MulAdd(hn::Set(df, row.of_row[k]), hn::Load(df, column + k * row.size), even);
        odd = hn::MulAdd(hn::Set(df, row.of_row[k + 1]), hn::Load(df, column + (k + 1) * row.size), odd);
      }
      hn::Store(hn::Add(even, odd), df, values.data() + j);
    }
    for (int j = 0; j < count; j += lanes) {
      hn::Store(hn::Exp(df, hn::Clamp(hn::Load(df, values.data() + j), hn::Neg(largest), largest)), df,
                values.data() + j);
    }
    for (int j = 0; j < count; j += static_cast<int>(hn::Lanes(d))) {
      const auto factor = hn::PromoteTo(d, hn::Load(half, values.data() + j));
      hn::Store(hn::Mul(factor, hn::Load(d, row.of_letters + first + j)), d, row.odds + first + j);
    }
  }
}

/// Below 1e-9, the bits of a number give its logarithm to 0.03, which leaves p ln p right to ten places.
HWY_INLINE hn::Vec<Doubles> log_for_entropy(hn::Vec<Doubles> p) {
  const Doubles d;
  const hn::RebindToUnsigned<Doubles> du;
  if (!hn::AllTrue(d, hn::Lt(p, hn::Set(d, 1e-9)))) return hn::Log(d, p);
  // The exponent and the fraction become the fraction of a number from 4096 to 8192.
  const auto bits = hn::Or(hn::ShiftRight<12>(hn::BitCast(du, p)), hn::BitCast(du, hn::Set(d, 4096)));
  return hn::Mul(hn::Sub(hn::BitCast(d, bits), hn::Set(d, 4096 + 1023 - 0.043)), hn::Set(d, std::numbers::ln2));
}

int probability_row(const ProbabilityRow& given) {
  const ProbabilityRow row = given;  // a copy, which the stores below cannot alias
  const Doubles d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const auto factor = hn::Set(d, row.factor);
  const auto threshold = hn::Set(d, row.threshold);
  const auto negligible = hn::Set(d, 1e-17);
  auto sum = hn::Zero(d);
  auto entropy = hn::Zero(d);
  int count = 0;
  for (int j = 0; j < row.size; j += lanes) {
    const auto forward = hn::Mul(hn::Mul(hn::Load(d, row.forward + j), factor), hn::Load(d, row.odds + j));
    const auto p = hn::Mul(forward, hn::Reverse(d, hn::LoadU(d, row.backward - j - (lanes - 1))));
    if (row.column_sums != nullptr && !hn::AllFalse(d, hn::Gt(p, negligible))) {
      const auto term = hn::Neg(hn::Mul(p, log_for_entropy(hn::Max(p, negligible))));
      sum = hn::Add(sum, p);
      entropy = hn::Add(entropy, term);
      hn::StoreU(hn::Add(hn::LoadU(d, row.column_sums + j), p), d, row.column_sums + j);
      hn::StoreU(hn::Add(hn::LoadU(d, row.column_entropies + j), term), d, row.column_entropies + j);
    }
    const auto listed = hn::Ge(p, threshold);
    if (hn::AllFalse(d, listed)) continue;
    HWY_ALIGN std::array<double, kMostLanes> values;
    std::array<std::uint8_t, 8> bits{};
    hn::Store(p, d, values.data());
    hn::StoreMaskBits(d, listed, bits.data());
    for (unsigned rest = bits[0]; rest != 0; rest &= rest - 1) {
      row.columns[count] = j + std::countr_zero(rest);
      row.probabilities[count++] = values[std::countr_zero(rest)];
    }
  }
  if (row.column_sums != nullptr) {
    *row.row_sum += hn::GetLane(hn::SumOfLanes(d, sum));
    *row.row_entropy += hn::GetLane(hn::SumOfLanes(d, entropy));
  }
  return count;
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace robustalign::detail {

SumRowResult fill_sum_row(const SumRow& row) {
  return ROBUSTALIGN_KERNEL(sum_row)(row);
}

void fill_odds_row(const OddsRow& row) {
  ROBUSTALIGN_KERNEL(odds_row)(row);
}

int fill_probability_row(const ProbabilityRow& row) {
  return ROBUSTALIGN_KERNEL(probability_row)(row);
}

}  // namespace robustalign::detail
#endif
