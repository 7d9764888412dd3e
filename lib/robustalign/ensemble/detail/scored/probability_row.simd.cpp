#include <robustalign/ensemble/detail/scored/probability_row.hpp>

#include <robustalign/pairwise/detail/stripes.hpp>
#include <robustalign/support/detail/vector_target.hpp>

#include <array>
#include <bit>
#include <numbers>

#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/ensemble/detail/scored/probability_row.simd.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr int kMostLanes = Stripes::kWidest / sizeof(double);
using Doubles = hn::CappedTag<double, kMostLanes>;

/// To 2e-11, and finite at 0. hn::Log spends its time on digits that no entropy needs.
HWY_INLINE hn::Vec<Doubles> log_for_entropy(hn::Vec<Doubles> p) {
  const Doubles d;
  const hn::RebindToUnsigned<Doubles> du;
  // p = 2^k m, with m within a factor of the square root of 2 from 1.
  const auto from_root = hn::Sub(hn::BitCast(du, p), hn::BitCast(du, hn::Set(d, std::numbers::sqrt2 / 2)));
  const auto m = hn::BitCast(d, hn::Sub(hn::BitCast(du, p), hn::And(from_root, hn::Set(du, 0xFFFULL << 52))));
  const auto k_above =
      hn::BitCast(d, hn::Xor(hn::ShiftRight<52>(from_root), hn::BitCast(du, hn::Set(d, 0x1p52 + 2048))));
  const auto k = hn::Sub(k_above, hn::Set(d, 0x1p52 + 2048));
  // ln m = 2 artanh(s)
  const auto s = hn::Div(hn::Sub(m, hn::Set(d, 1)), hn::Add(m, hn::Set(d, 1)));
  const auto s2 = hn::Mul(s, s);
  const auto s4 = hn::Mul(s2, s2);
  const auto two_terms = [&](double n) HWY_ATTR { return hn::MulAdd(s2, hn::Set(d, 2 / (n + 2)), hn::Set(d, 2 / n)); };
  const auto series = hn::MulAdd(hn::MulAdd(two_terms(9), s4, two_terms(5)), s4, two_terms(1));
  return hn::MulAdd(series, s, hn::Mul(k, hn::Set(d, std::numbers::ln2)));
}

/// A lane's word marks cells of this many vectors, since a branch on each would be taken at random.
constexpr int kMarks = 64;

/// Adds the marked cells from the vector `first` on, and others of their vectors.
HWY_INLINE void add_entropies(const ProbabilityRow& row, int first, hn::Vec<hn::RebindToUnsigned<Doubles>> marks) {
  const Doubles d;
  HWY_ALIGN std::array<std::uint64_t, kMostLanes> by_lane;
  hn::Store(marks, hn::RebindToUnsigned<Doubles>(), by_lane.data());
  std::uint64_t rest = 0;
  for (std::size_t lane = 0; lane < hn::Lanes(d); ++lane) rest |= by_lane[lane];
  auto sum = hn::Zero(d);
  auto entropy = hn::Zero(d);
  for (; rest != 0; rest &= rest - 1) {
    const std::size_t j = (first + std::countr_zero(rest)) * hn::Lanes(d);
    const auto p = hn::Load(d, row.forward + j);
    const auto log = log_for_entropy(p);
    sum = hn::Add(sum, p);
    entropy = hn::NegMulAdd(p, log, entropy);
    hn::Store(hn::Add(p, hn::Load(d, row.column_sums + j)), d, row.column_sums + j);
    hn::Store(hn::NegMulAdd(p, log, hn::Load(d, row.column_entropies + j)), d, row.column_entropies + j);
  }
  *row.row_sum += hn::GetLane(hn::SumOfLanes(d, sum));
  *row.row_entropy += hn::GetLane(hn::SumOfLanes(d, entropy));
}

int probability_row(const ProbabilityRow& given) {
  const ProbabilityRow row = given;  // a copy, which the stores below cannot alias
  const Doubles d;
  const hn::RebindToUnsigned<Doubles> du;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const int stretch = row.size / lanes;
  constexpr double kNegligible = 1e-14;
  for (int first = 0; first < stretch; first += kMarks) {
    auto bit = hn::Set(du, 1);
    auto listed = hn::Zero(du);
    auto counted = hn::Zero(du);
    for (int j = first * lanes; j < HWY_MIN(first + kMarks, stretch) * lanes; j += lanes) {
      const auto forward =
          hn::Mul(hn::Mul(hn::Load(d, row.forward + j), hn::Set(d, row.factor)), hn::Load(d, row.odds + j));
      const auto p = hn::Mul(forward, hn::Reverse(d, hn::Load(d, row.backward - j - (lanes - 1))));
      const auto mark = [&](double least) HWY_ATTR {
        return hn::IfThenElseZero(hn::RebindMask(du, hn::Ge(p, hn::Set(d, least))), bit);
      };
      hn::Store(p, d, row.forward + j);
      listed = hn::Or(listed, mark(row.threshold));
      counted = hn::Or(counted, mark(kNegligible));
      bit = hn::Add(bit, bit);
    }
    hn::StoreU(listed, du, row.marks + first / kMarks * lanes);
    if (row.column_sums != nullptr) add_entropies(row, first, counted);
  }

  // Element k of a lane is column lane * stretch + k, so this order is that of the columns. Column c is residue c - 1.
  int count = 0;
  for (int lane = 0; lane < lanes; ++lane) {
    for (int first = 0; first < stretch; first += kMarks) {
      for (std::uint64_t rest = row.marks[first / kMarks * lanes + lane]; rest != 0; rest &= rest - 1) {
        const int k = first + std::countr_zero(rest);
        row.pairs[count++] = {row.i, lane * stretch + k - 1, HWY_MIN(row.forward[k * lanes + lane], 1.0)};
      }
    }
  }
  return count;
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace robustalign::detail {

int fill_probability_row(const ProbabilityRow& row) {
  return ROBUSTALIGN_KERNEL(probability_row)(row);
}

}  // namespace robustalign::detail
#endif
