#include <robustalign/pairwise/detail/stripes.hpp>

#include <robustalign/support/detail/vector_target.hpp>

#include <algorithm>
#include <cstdint>

#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/pairwise/detail/stripes.simd.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {

std::size_t vector_bytes() {
  return hwy::HWY_NAMESPACE::Lanes(hwy::HWY_NAMESPACE::CappedTag<std::uint8_t, Stripes::kWidest>());
}

void look_up_32(std::span<const Code> codes, const std::int32_t* by_code, std::int32_t* row) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<std::int32_t, Stripes::kWidest / sizeof(std::int32_t)> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  if (lanes < 8) return look_up<std::int32_t>(codes, by_code, row);
  for (std::size_t k = 0; k < codes.size(); k += lanes) {
    const auto wanted = hn::PromoteTo(d, hn::LoadU(hn::Rebind<Code, decltype(d)>(), &codes[k]));
    const auto within = hn::IndicesFromVec(d, hn::And(wanted, hn::Set(d, lanes - 1)));
    auto found = hn::TableLookupLanes(hn::LoadU(d, by_code), within);
    for (int first = lanes; first < kMostCodes; first += lanes) {
      found = hn::IfThenElse(hn::Gt(wanted, hn::Set(d, first - 1)),
                             hn::TableLookupLanes(hn::LoadU(d, by_code + first), within), found);
    }
    hn::Store(found, d, row + k);
  }
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace robustalign::detail {

Stripes::Stripes(int columns, std::size_t element_bytes)
    : lanes_(std::max(1, static_cast<int>(ROBUSTALIGN_KERNEL(vector_bytes)() / element_bytes))),
      places_((columns + 15) / 16 * 16) {
  const int lanes = lanes_;
  const int stretch = size() / lanes;
  for (int lane = 0; lane < lanes; ++lane) {
    for (int k = 0; k < stretch; ++k) places_[lane * stretch + k] = k * lanes + lane;
  }
}

void look_up(std::span<const Code> codes, const std::int32_t* by_code, std::int32_t* row) {
  ROBUSTALIGN_KERNEL(look_up_32)(codes, by_code, row);
}

}  // namespace robustalign::detail
#endif
