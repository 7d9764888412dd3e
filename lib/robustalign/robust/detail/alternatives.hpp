#pragma once

#include <robustalign/robust/detail/envelope.hpp>
#include <robustalign/robust/detail/solution.hpp>
#include <robustalign/robust/maximal_set.hpp>

namespace robustalign::detail {

std::vector<UncertainRegion> find_uncertain_regions(const Grid& grid, const MoveCurves& curves,
                                                    const Solution& solution, std::span<const Reign> envelope,
                                                    std::size_t listed);

}  // namespace robustalign::detail
