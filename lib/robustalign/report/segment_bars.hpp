#pragma once

#include <robustalign/drawing/svg.hpp>
#include <robustalign/report/pair_view.hpp>

namespace robustalign::report {

/// Both sequences as bars to one scale, from `top` down, with a ribbon that joins the two stretches of each segment.
/// Returns the lowest baseline; or `top`, if the view has no verdict.
double draw_segments(drawing::Svg& svg, double top, double width, const PairView& view);

/// The same as a picture of its own, for a page; or nothing.
std::string segments_figure(const PairView& view);

}  // namespace robustalign::report
