#pragma once

#include <robustalign/robust/detail/envelope.hpp>
#include <robustalign/robust/detail/solution.hpp>
#include <robustalign/robust/maximal_set.hpp>

namespace robustalign::detail {

/// What is optimal where.
struct Envelope {
  Envelope() = default;
  Envelope(const Solution& solution, const MoveCurves& curves);

  /// The reigns for whose numbers `holds` is true, joined where they meet.
  template <class Holds>
  std::vector<Win> wins(const MoveCurves& curves, Holds holds) const {
    std::vector<Win> found;
    for (std::size_t k = 0; k < reigns.size(); ++k) {
      if (!holds(k)) continue;
      const PamRange range{curves.distance_at(reigns[k].from), curves.distance_at(reigns[k].to)};
      if (found.empty() || found.back().corner != reigns[k].corner || found.back().range.high != range.low)
        found.push_back({reigns[k].corner, range});
      found.back().range.high = range.high;
    }
    return found;
  }

  std::vector<Reign> reigns;
  /// An alignment for each reign.
  std::vector<Alignment> optima;
};

/// Under any corner, in order.
std::vector<PamRange> distances_of(std::vector<Win> wins);

std::vector<UncertainRegion> find_uncertain_regions(const Grid& grid, const MoveCurves& curves,
                                                    const Solution& solution, const Envelope& envelope,
                                                    std::size_t listed);

RegionCauses causes_of(const UncertainRegion& region, const Grid& grid, const MoveCurves& curves,
                       const Envelope& envelope);

}  // namespace robustalign::detail
