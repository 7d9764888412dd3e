#pragma once

#include <robustalign/drawing/svg.hpp>

namespace robustalign::drawing {

struct Axis {
  /// At the left or the bottom, and at the other end.
  double from = 0;
  double to = 1;
  std::string label;
  /// Ticks only at whole numbers above 0, as for positions.
  bool positions = false;
  /// If not empty, these are the ticks, at 0, 1, ...
  std::vector<std::string> names;
  /// Equal ratios take equal room. Both ends are above 0.
  bool logarithmic = false;

  /// From 0 to 1.
  double share(double value) const;
  /// About `wanted` round values.
  std::vector<double> ticks(int wanted) const;
};

/// Two axes, and where they are on the page.
struct Plot {
  Box box;
  Axis x;
  Axis y;

  Point at(double x_value, double y_value) const {
    return {box.x + box.width * x.share(x_value), box.bottom() - box.height * y.share(y_value)};
  }
  /// The frame, with ticks and labels on the left and below. Returns the baseline of the lowest.
  double draw_axes(Svg& svg) const;
};

struct LegendEntry {
  std::string label;
  Stroke stroke;
};

/// In a row from `at`, wrapped to `width`. Returns the baseline of its last line.
double draw_legend(Svg& svg, Point at, double width, std::span<const LegendEntry> entries);

/// Wrapped to `width`. Returns the baseline of its last line.
double draw_caption(Svg& svg, Point at, double width, std::string_view text);

}  // namespace robustalign::drawing
