#include <robustalign/pairwise/detail/stripes.hpp>

#include <robustalign/support/detail/vector_target.hpp>

#include <algorithm>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/pairwise/detail/stripes.simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {

std::size_t vector_bytes() {
  return hwy::HWY_NAMESPACE::Lanes(hwy::HWY_NAMESPACE::CappedTag<std::uint8_t, Stripes::kWidest>());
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

}  // namespace robustalign::detail
#endif
