#pragma once

#include <robustalign/drawing/svg.hpp>

namespace robustalign::drawing {

/// Places the bases of a nested structure in the plane, neighbours a unit apart or more. Each loop lies on a circle,
/// and grows until its branches do not overlap. `partners` has -1 for a base that has none.
std::vector<Point> rna_layout(std::span<const int> partners);

}  // namespace robustalign::drawing
