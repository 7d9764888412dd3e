#include <robustalign/ensemble/detail/odds_row.hpp>

#include <robustalign/pairwise/detail/stripes.hpp>
#include <robustalign/support/detail/vector_target.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/ensemble/detail/odds_row.simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void factor_row(const FactorRow& given) {
  const FactorRow row = given;
  const hn::CappedTag<float, Stripes::kWidest / sizeof(float)> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const auto largest = hn::Set(d, row.largest);
  // Two short loops keep more work in flight than one long chain would.
  for (int j = 0; j < row.size; j += lanes) {
    auto even = hn::Zero(d);
    auto odd = hn::Zero(d);
    for (int k = 0; k < row.features; k += 2) {
      even = hn::MulAdd(hn::Set(d, row.of_row[k]), hn::Load(d, row.of_columns + k * row.size + j), even);
      odd = hn::MulAdd(hn::Set(d, row.of_row[k + 1]), hn::Load(d, row.of_columns + (k + 1) * row.size + j), odd);
    }
    hn::Store(hn::Clamp(hn::Add(even, odd), hn::Neg(largest), largest), d, row.factors + j);
  }
  for (int j = 0; j < row.size; j += lanes) hn::Store(hn::Exp(d, hn::Load(d, row.factors + j)), d, row.factors + j);
}

void odds_row(const OddsRow& given) {
  const OddsRow row = given;
  const hn::CappedTag<double, Stripes::kWidest / sizeof(double)> d;
  const hn::Rebind<float, decltype(d)> half;
  const int lanes = static_cast<int>(hn::Lanes(d));
  for (int j = 0; j < row.size; j += lanes) {
    const auto factor = hn::PromoteTo(d, hn::Load(half, row.factors + (row.mirrored ? row.size - lanes - j : j)));
    hn::Store(hn::Mul(row.mirrored ? hn::Reverse(d, factor) : factor, hn::Load(d, row.of_letters + j)), d,
              row.odds + j);
  }
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace robustalign::detail {

void fill_factor_row(const FactorRow& row) {
  ROBUSTALIGN_KERNEL(factor_row)(row);
}

void fill_odds_row(const OddsRow& row) {
  ROBUSTALIGN_KERNEL(odds_row)(row);
}

}  // namespace robustalign::detail
#endif
