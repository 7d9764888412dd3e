#include <robustalign/report/figures.hpp>

#include <robustalign/drawing/page.hpp>
#include <robustalign/report/blocks.hpp>
#include <robustalign/report/dot_plot.hpp>
#include <robustalign/report/segment_bars.hpp>
#include <robustalign/report/shades.hpp>
#include <robustalign/sequence/detail/codes.hpp>

#include <algorithm>
#include <array>
#include <map>

namespace robustalign::report {

using namespace drawing;

namespace {

/// The two rows between their rulers, wrapped to the width, from `top` down. Returns the lowest baseline.
double draw_alignment(Svg& svg, double top, double width, const PairView& view, const ShownAlignment& shown) {
  constexpr double kColumn = 8;
  constexpr double kRow = 15;
  const GappedRows rows = view.rows(shown.pairs);
  const std::array<std::string, 2> labels = labels_of_rows(view);
  const double left = 24 + std::max(text_width(labels[0], 11), text_width(labels[1], 11));
  const std::size_t in_line = 10 * static_cast<std::size_t>(std::max(1.0, (width - left - 12) / kColumn / 10));
  ResiduePair at = view.start(shown.pairs);
  double y = top + 14;
  for (std::size_t first = 0; first < rows.a.size(); first += in_line, y += 2 * kRow + 40) {
    std::array<Path, kShades.size()> shaded;
    Path core;
    for (std::size_t column = first; column < std::min(rows.a.size(), first + in_line); ++column) {
      const double x = left + kColumn * static_cast<double>(column - first);
      const bool in_a = rows.a[column] != '-';
      const bool in_b = rows.b[column] != '-';
      if (in_a && in_b && !shown.probabilities.empty())
        shaded[shade_of(weight_of(shown.probabilities, at))].box({x, y, kColumn, 2 * kRow});
      if (in_a && in_b && shown.core != nullptr && std::ranges::binary_search(*shown.core, at))
        core.box({x, y + 2 * kRow + 1, kColumn, 3});
      if (in_a && ++at.i % 10 == 0) svg.text({x + kColumn, y - 3}, std::to_string(at.i), {10, Anchor::end});
      if (in_b && ++at.j % 10 == 0) svg.text({x + kColumn, y + 2 * kRow + 15}, std::to_string(at.j), {10, Anchor::end});
    }
    for (std::size_t k = 0; k < shaded.size(); ++k) svg.fill(shaded[k], kShades[k].colour);
    svg.fill(core, colour::kInk);
    for (const int k : {0, 1}) {
      svg.text({left - 8, y + kRow * k + 12}, labels[k], {11, Anchor::end});
      svg.letters({left, y + kRow * k + 12}, std::string_view(k == 0 ? rows.a : rows.b).substr(first, in_line),
                  kColumn);
    }
  }
  std::vector<LegendEntry> legend;
  if (!shown.probabilities.empty()) {
    legend = shade_legend();
    legend[0].label = "probability " + legend[0].label;
  }
  if (shown.core != nullptr) legend.push_back({"core", {colour::kInk, 3}});
  return draw_legend(svg, {16, y}, width - 32, legend);
}

}  // namespace

std::array<std::string, 2> labels_of_rows(const PairView& view) {
  const auto label = [](const Sequence& sequence, const char* otherwise) {
    return sequence.name.empty() ? otherwise : shortened(detail::identifier(sequence), 40);
  };
  return {label(view.a, "a"), label(view.b, "b")};
}

std::string alignment_figure(const PairView& view, const ShownAlignment& shown) {
  Svg rows;
  const double bottom = draw_alignment(rows, 0, 990, view, shown);
  return rows.finish(990, bottom + 16, "The alignment");
}

std::string finish_picture(const PairView& view, Svg& svg, Point extent, std::string_view caption,
                           const ShownAlignment& shown, std::string_view more) {
  constexpr double kPageWidth = 700;
  const std::string title = view.a.name + " against " + view.b.name;
  if (view.format == Format::html) {
    return section(title, describe(view.settings),
                   paragraph(caption) + segments_figure(view) + alignment_figure(view, shown) +
                       svg.finish(extent.x, extent.y + 10, title) + std::string(more));
  }
  if (view.figure == Figure::alignment) {
    svg = {};
    extent = {};
  }
  const double width = std::max(extent.x, view.figure == Figure::plots ? 420.0 : kPageWidth);
  if (view.figure != Figure::alignment && view.verdict() != nullptr)
    extent.y = draw_segments(svg, extent.y + 14, width, view);
  if (view.figure != Figure::plots) extent.y = draw_alignment(svg, extent.y + 14, width, view, shown);
  const double bottom = draw_caption(svg, {16, extent.y + 22}, width - 32,
                                     std::string(caption) + " Scoring: " + describe(view.settings) + ".");
  return svg.finish(width, bottom + 12, title);
}

std::string paths_picture(const PairView& view, std::span<const Alignment> alignments, std::string_view caption) {
  std::map<ResiduePair, double> shares;
  for (const Alignment& alignment : alignments) {
    for (const ResiduePair pair : alignment) shares[pair] += 1 / static_cast<double>(alignments.size());
  }
  constexpr int kTints = 8;
  std::array<Alignment, kTints> by_shade;
  for (const auto& [pair, share] : shares)
    by_shade[std::min(kTints - 1, static_cast<int>(share * kTints))].push_back(pair);

  Svg svg;
  const Plot plot = grid_plot({70, 16}, 480, view.a, view.b);
  Path first;
  add_pairs(first, plot, alignments.front(), true);
  const Stroke thin{colour::kVermilion, 0.8};
  for (int shade = 0; shade < kTints; ++shade) {
    Path path;
    add_pairs(path, plot, along_diagonals(std::move(by_shade[shade])), false);
    svg.stroke(path, {colour::kBlue, 3, (shade + 1.0) / kTints});
  }
  svg.stroke(first, thin);
  plot.draw_axes(svg);
  const std::array<LegendEntry, 3> legend{
      {{"in all", {colour::kBlue, 3}}, {"in few", {colour::kBlue, 3, 0.2}}, {"the first", thin}}};
  const double bottom = draw_legend(svg, {plot.box.x, plot.box.bottom() + 56}, 400, legend);
  return finish_picture(view, svg, {std::max(plot.box.right(), 360.0) + 24, bottom}, caption,
                        {alignments.front(), view.confidences()},
                        preformatted(to_text(view, {view.rows(alignments.front()), view.start(alignments.front())})));
}

Box draw_posterior(Svg& svg, Point corner, double side, const PairView& view, const Posterior& posterior,
                   const Alignment& chosen) {
  const Plot plot = grid_plot({corner.x + 70, corner.y + kEntropyRoom}, side, view.a, view.b);
  draw_boxes(svg, plot, posterior.pairs, colour::kBlue);
  Path path;
  add_pairs(path, plot, chosen, true);
  const Stroke thin{colour::kOrange, 0.9};
  svg.stroke(path, thin);
  draw_entropies(svg, plot, posterior.a, posterior.b);
  plot.draw_axes(svg);
  const std::array<LegendEntry, 2> legend{
      {{"match probability, as area", {colour::kBlue, 6}}, {"chosen alignment", thin}}};
  const double bottom = draw_legend(svg, {plot.box.x, plot.box.bottom() + 56}, plot.box.width + kEntropyRoom, legend);
  return {corner.x, corner.y, plot.box.right() + kEntropyRoom + 8 - corner.x, bottom - corner.y};
}

std::string posterior_picture(const PairView& view, const Posterior& posterior, const Alignment& chosen,
                              std::string_view caption) {
  Svg svg;
  const Box used = draw_posterior(svg, {}, 560, view, posterior, chosen);
  const Blocks blocks{view.rows(chosen), view.start(chosen), {confidence_track(view, chosen, posterior.pairs)}};
  return finish_picture(view, svg, {used.right(), used.bottom()}, caption, {chosen, posterior.pairs},
                        preformatted(to_text(view, blocks) + '\n' + std::string(kConfidenceKey)));
}

}  // namespace robustalign::report
