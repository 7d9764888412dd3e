#pragma once

#include <robustalign/drawing/svg.hpp>
#include <robustalign/report/pair_view.hpp>
#include <robustalign/robust/maximal_set.hpp>

#include <array>

// Pictures of pairwise results. Each is an SVG document, or a section of a page if the view is HTML.
namespace robustalign::report {

/// The paths through the grid and the classes' score curves; on a page, with a slider for the distance. If there is a
/// likeliest alignment, that is the one shown.
std::string maximal_set_picture(const PairView& view, const MaximalSet& set, const std::optional<Alignment>& likeliest);

/// Each pair is as dark as the share of the alignments that hold it.
std::string paths_picture(const PairView& view, std::span<const Alignment> alignments, std::string_view caption);

/// The dot plot of Mückstein, Hofacker and Stadler.
std::string posterior_picture(const PairView& view, const Posterior& posterior, const Alignment& chosen,
                              std::string_view caption);

/// Draws that dot plot with its corner at `corner`, and returns the room that it took.
drawing::Box draw_posterior(drawing::Svg& svg, drawing::Point corner, double side, const PairView& view,
                            const Posterior& posterior, const Alignment& chosen);

struct ShownAlignment {
  const Alignment& pairs;
  /// For the shades; empty for none.
  std::span<const WeightedPair> probabilities;
  /// Marked by a bar, if there is one.
  const Alignment* core = nullptr;
};

/// The first word of each name, or else "a" and "b".
std::array<std::string, 2> labels_of_rows(const PairView& view);

/// The alignment as a picture of its own, for a page.
std::string alignment_figure(const PairView& view, const ShownAlignment& shown);

/// Ends a picture whose content reaches to `extent`. The alignment, the caption and the settings go under an SVG
/// document; a page has the last two as text, and `more` markup at its end.
std::string finish_picture(const PairView& view, drawing::Svg& svg, drawing::Point extent, std::string_view caption,
                           const ShownAlignment& shown, std::string_view more = {});

}  // namespace robustalign::report
