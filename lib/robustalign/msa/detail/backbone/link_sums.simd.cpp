#include <robustalign/msa/detail/backbone/link_sums.hpp>

#include <robustalign/support/detail/vector_target.hpp>

#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/msa/detail/backbone/link_sums.simd.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void link_sums(const Library& library, std::span<const int> vias, const float* HWY_RESTRICT shares, int first_target,
               float* HWY_RESTRICT sums) {
  const hn::CappedTag<float, kLinkLanes> d;
  for (const int via : vias) {
    const std::span<const Library::Link> links = library.links(via);
    for (auto link = links.rbegin(); link != links.rend() && link->residue >= first_target; ++link) {
      const auto probability = hn::Set(d, link->probability);
      float* const sum = sums + static_cast<std::size_t>(link->residue) * kLinkLanes;
      for (std::size_t lane = 0; lane < kLinkLanes; lane += hn::Lanes(d)) {
        hn::Store(hn::MulAdd(hn::Load(d, shares + lane), probability, hn::Load(d, sum + lane)), d, sum + lane);
      }
    }
    shares += kLinkLanes;
  }
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
void robustalign::detail::add_link_sums(const Library& library, std::span<const int> vias, const float* shares,
                                        int first_target, float* sums) {
  ROBUSTALIGN_KERNEL(link_sums)(library, vias, shares, first_target, sums);
}
#endif
