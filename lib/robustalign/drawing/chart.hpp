#pragma once

#include <robustalign/drawing/plot.hpp>

namespace robustalign::drawing {

/// Points with error bars.
struct Series {
  struct Mark {
    double x;
    double y;
    double low;
    double high;
  };
  std::string label;
  std::vector<Mark> marks;
};

/// If `x` has names, the marks stand side by side over them; if not, each series is a line.
/// The axes are fitted to the marks, of which there is at least one.
std::string chart(std::string_view title, Axis x, Axis y, std::span<const Series> series);

}  // namespace robustalign::drawing
