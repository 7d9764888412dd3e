#pragma once

#include <robustalign/drawing/svg.hpp>
#include <robustalign/sequence/alignment.hpp>

namespace robustalign::report {

struct DrawnStructure {
  std::string letters;
  /// They nest.
  Alignment pairs;
  /// Drawn as dashes.
  Alignment pseudoknots;
  /// Of each base; one below 0 is left white.
  std::vector<double> probabilities;
};

/// In the plane, no larger than the room, with its key under it. Returns the baseline of that.
double draw_structure(drawing::Svg& svg, drawing::Box room, const DrawnStructure& structure, std::string_view key);

}  // namespace robustalign::report
