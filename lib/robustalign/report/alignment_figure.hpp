#pragma once

#include <robustalign/drawing/svg.hpp>
#include <robustalign/report/pair_view.hpp>

#include <array>

namespace robustalign::report {

struct ShownAlignment {
  const Alignment& pairs;
  /// For the shades; empty for none.
  std::span<const WeightedPair> probabilities;
  /// Marked by a bar, if there is one.
  const Alignment* core = nullptr;
};

/// The two rows between their rulers, wrapped to the width, from `top` down. Returns the lowest baseline.
double draw_alignment(drawing::Svg& svg, double top, double width, const PairView& view, const ShownAlignment& shown);

/// The first word of each name, or else "a" and "b".
std::array<std::string, 2> labels_of_rows(const PairView& view);

}  // namespace robustalign::report
