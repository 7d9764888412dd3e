#include <robustalign/report/figures.hpp>

#include <robustalign/drawing/page.hpp>
#include <robustalign/report/blocks.hpp>
#include <robustalign/report/dot_plot.hpp>

#include <array>
#include <map>

namespace robustalign::report {

using namespace drawing;

std::string finish_picture(const PairView& view, Svg& svg, Point extent, std::string_view caption,
                           const ShownAlignment& shown, std::string_view more) {
  constexpr double kPageWidth = 700;
  const std::string title = view.a.name + " against " + view.b.name;
  if (view.format == Format::html) {
    Svg rows;
    const double bottom = draw_alignment(rows, 0, 990, view, shown);
    return section(title, describe(view.settings),
                   paragraph(caption) + rows.finish(990, bottom + 16, "The alignment") +
                       svg.finish(extent.x, extent.y + 10, title) + std::string(more));
  }
  if (view.figure == Figure::alignment) {
    svg = {};
    extent = {};
  }
  const double width = std::max(extent.x, view.figure == Figure::plots ? 420.0 : kPageWidth);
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
