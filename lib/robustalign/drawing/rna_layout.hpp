#pragma once

#include <robustalign/drawing/svg.hpp>

namespace robustalign::drawing {

/// Places the bases of a nested structure in the plane, neighbours a unit apart or more. Each loop lies on a circle,
/// and grows, within a limit, until its branches do not overlap. `partners` counts from 0, with -1 for none.
std::vector<Point> rna_layout(std::span<const int> partners);

}  // namespace robustalign::drawing
