#pragma once

#include <robustalign/drawing/plot.hpp>
#include <robustalign/ensemble/posterior.hpp>

// Plots of one sequence against another: a runs down the page and b across it.
namespace robustalign::report {

/// Its longer side has this length, and its cells are square unless that would make it too thin.
drawing::Plot grid_plot(drawing::Point corner, double side, const Sequence& a, const Sequence& b);

/// Adds each pair as the diagonal of its cell. With `joined`, the gaps between them are drawn too.
void add_pairs(drawing::Path& path, const drawing::Plot& plot, const Alignment& pairs, bool joined);

/// Orders the pairs of several alignments so that add_pairs() draws each run as one line.
Alignment along_diagonals(Alignment pairs);

/// A box for each pair, of area in proportion to its weight.
void draw_boxes(drawing::Svg& svg, const drawing::Plot& plot, std::span<const WeightedPair> pairs,
                std::string_view colour);

/// Bars above and to the right, within this many pixels.
inline constexpr double kEntropyRoom = 62;
void draw_entropies(drawing::Svg& svg, const drawing::Plot& plot, std::span<const PositionSummary> of_a,
                    std::span<const PositionSummary> of_b);

}  // namespace robustalign::report
