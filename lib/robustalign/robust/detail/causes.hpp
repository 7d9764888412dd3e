#pragma once

#include <robustalign/robust/detail/move_curves.hpp>
#include <robustalign/robust/maximal_set.hpp>

namespace robustalign::detail {

/// From the wins of each alternative of a region.
RegionCauses causes_of(std::vector<std::vector<Win>> wins, const MoveCurves& curves);

}  // namespace robustalign::detail
