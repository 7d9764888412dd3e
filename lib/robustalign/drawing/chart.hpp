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
    /// It gets a frame.
    bool is_best = false;
  };
  std::string label;
  std::vector<Mark> marks;
  /// False if the marks have no order for a line to follow.
  bool is_line = true;
};

/// If `x` has names, the marks stand side by side over them; if not, a line joins those of a series.
/// The axes are fitted to the marks, of which there is at least one; and y to those of `same_scale` too.
std::string chart(std::string_view title, Axis x, Axis y, std::span<const Series> series,
                  std::span<const Series> same_scale = {});

struct HeatMap {
  std::string title;
  /// Both have names.
  Axis x;
  Axis y;
  struct Cell {
    std::size_t column;
    std::size_t row;
    double value;
    bool is_best;
  };
  std::vector<Cell> cells;
};

/// The values from `least` to `most` go from white to blue.
std::string heat_map(const HeatMap& map, std::string_view what, double least, double most);

}  // namespace robustalign::drawing
