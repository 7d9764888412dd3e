#include <robustalign/drawing/page.hpp>
#include <robustalign/report/blocks.hpp>
#include <robustalign/report/dot_plot.hpp>
#include <robustalign/report/figures.hpp>
#include <robustalign/report/rna_report.hpp>
#include <robustalign/report/structure_drawing.hpp>
#include <robustalign/sequence/detail/codes.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace robustalign::report {

using namespace drawing;

namespace {

/// Probabilities above the diagonal, and the chosen structure below it. Returns the room that it took.
Box draw_base_pairs(Svg& svg, Point corner, double side, const FoldedRna& rna, const Alignment& structure) {
  const Plot plot = grid_plot({corner.x + 70, corner.y}, side, rna.sequence, rna.sequence);
  svg.stroke(Path().line({plot.box.x, plot.box.y}, {plot.box.right(), plot.box.bottom()}), {colour::kGrey, 0.5});
  draw_boxes(svg, plot, rna.pairs, colour::kBlue);
  std::vector<WeightedPair> chosen;
  for (const ResiduePair pair : structure) chosen.push_back({pair.j, pair.i, 0.9});
  draw_boxes(svg, plot, chosen, colour::kVermilion);
  plot.draw_axes(svg);
  return {corner.x, corner.y, side + 84, side + 40};
}

struct LabelledRow {
  std::string_view name;
  std::string_view letters;
};

/// Arcs between columns, as dark as they are likely, over the rows. Returns the lowest y.
double draw_arcs(Svg& svg, Box room, std::span<const WeightedPair> arcs, std::span<const LabelledRow> rows,
                 std::span<const double> confidence) {
  double labels = 120;
  for (const LabelledRow& row : rows) labels = std::max(labels, 16 + text_width(shortened(row.name, 30), 11));
  if (rows[0].letters.empty()) return room.y;
  const auto columns = static_cast<double>(rows[0].letters.size());
  const double pitch = std::min(9.0, (room.width - labels) / columns);
  const auto x_of = [&](double column) { return room.x + labels + pitch * column; };
  int longest = 1;
  for (const WeightedPair& arc : arcs) longest = std::max(longest, arc.j - arc.i);
  const double height = arcs.empty() ? 0 : std::min(room.height, pitch * longest / 2);
  double y = room.y + height;
  for (const WeightedPair& arc : arcs) {
    svg.stroke(
        Path().arch({x_of(arc.i + 0.5), y}, x_of(arc.j + 0.5),
                    std::min(pitch * (arc.j - arc.i) / 2, height * std::pow(1.0 * (arc.j - arc.i) / longest, 0.7))),
        {colour::kVermilion, std::clamp(pitch / 4, 0.4, 2.0), 0.15 + 0.85 * arc.weight});
  }
  constexpr double kNarrowestLetter = 4;
  for (const LabelledRow& row : rows) {
    y += 15;
    svg.text({x_of(0) - 8, y - 2}, shortened(row.name, 30), {11, Anchor::end});
    Path residues;  // too small to read, so only where there are some
    for (std::size_t first = 0;
         pitch < kNarrowestLetter && (first = row.letters.find_first_not_of('-', first)) != std::string_view::npos;) {
      const std::size_t end = std::min(row.letters.find('-', first), row.letters.size());
      residues.box({x_of(static_cast<double>(first)), y - 11, pitch * static_cast<double>(end - first), 10});
      first = end;
    }
    svg.fill(residues, colour::kInk, 0.6);
    if (pitch >= kNarrowestLetter) svg.letters({x_of(0), y - 2}, row.letters, pitch);
  }
  if (!confidence.empty()) {
    y += 22;
    Path bars;
    for (int column = 0; column < std::ssize(confidence); ++column)
      bars.box({x_of(column), y - 18 * confidence[column], pitch, 18 * confidence[column]});
    svg.fill(bars, colour::kBlue);
    svg.text({x_of(0) - 8, y - 4}, "match probability", {11, Anchor::end});
  }
  for (const double column : Axis{1, columns, "", true}.ticks(static_cast<int>(pitch * columns / 70))) {
    svg.text({x_of(column - 0.5), y + 13}, std::to_string(std::lround(column)), {10, Anchor::middle});
  }
  return y + 13;
}

constexpr Stroke kProbabilityKey{colour::kBlue, 6};
constexpr Stroke kStructureKey{colour::kVermilion, 6};

}  // namespace

std::string folding_picture(Format format, const Sequence& rna, const Folding& folding, std::string_view caption) {
  constexpr double kWidth = 700;
  const Alignment structure = bracket_pairs(folding.structure);
  Svg svg;
  double y = draw_structure(svg, {16, 8, kWidth - 32, 640}, {rna.residues, structure, {}, base_confidences(folding)},
                            "The probability that a base has this partner, or none:");
  y = draw_base_pairs(svg, {30, y + 28}, 540, {rna, folding.pairs}, structure).bottom();
  const std::array<LegendEntry, 2> legend{
      {{"base-pair probability, as area", kProbabilityKey}, {"structure; paler arcs are less likely", kStructureKey}}};
  y = draw_legend(svg, {100, y + 18}, 560, legend);
  std::vector<WeightedPair> arcs;
  for (const ResiduePair pair : structure) arcs.push_back({pair.i, pair.j, weight_of(folding.pairs, pair)});
  y = draw_arcs(svg, {0, y + 20, kWidth - 16, 130}, arcs,
                std::array{LabelledRow{detail::identifier(rna), rna.residues}}, {});
  if (format == Format::html)
    return section(rna.name, caption,
                   svg.finish(kWidth, y + 10, rna.name) + preformatted(rna.residues + '\n' + folding.structure));
  return svg.finish(kWidth, draw_caption(svg, {16, y + 22}, kWidth - 32, caption) + 12, rna.name);
}

std::string rna_picture(const PairView& view, const jobs::RnaResult& report, std::string_view caption) {
  const RnaAlignment& alignment = report.alignment;
  const GappedRows rows = view.rows(alignment.pairs);
  Alignment in_a;
  Alignment in_b;
  for (const PairMatch& match : alignment.structure) {
    in_a.push_back({match.left.i, match.right.i});
    in_b.push_back({match.left.j, match.right.j});
  }
  Svg svg;
  const Box first = draw_base_pairs(svg, {0, 16}, 240, report.a, in_a);
  const Box second = draw_base_pairs(svg, {0, first.bottom() + 10}, 240, report.b, in_b);
  const std::array<LegendEntry, 2> legend{
      {{"base-pair probability", kProbabilityKey}, {"consensus structure", kStructureKey}}};
  const double legend_end = draw_legend(svg, {70, second.bottom() + 16}, 240, legend);
  const Box matches =
      draw_posterior(svg, {first.right() + 10, 0}, 490, view, report.posterior.matches, alignment.pairs);

  const std::string structure = consensus_structure(alignment, rows);
  Alignment columns = bracket_pairs(structure);
  std::ranges::sort(columns);  // as the pair matches are
  std::vector<WeightedPair> arcs;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const auto& known = report.posterior.pair_matches;
    const auto found = std::ranges::lower_bound(known, alignment.structure[k], {}, &RnaPosterior::Weighted::match);
    arcs.push_back({columns[k].i, columns[k].j,
                    found != known.end() && found->match == alignment.structure[k] ? found->probability : 0});
  }
  const std::array labelled{LabelledRow{detail::identifier(view.a), rows.a},
                            LabelledRow{detail::identifier(view.b), rows.b}};
  const double bottom = draw_arcs(svg, {0, std::max(legend_end, matches.bottom()) + 24, matches.right() - 16, 140},
                                  arcs, labelled, view.column_weights(alignment.pairs, report.posterior.matches.pairs));
  return finish_picture(view, svg, {matches.right(), bottom}, std::string(caption) + " Paler arcs are less likely.",
                        {alignment.pairs, report.posterior.matches.pairs},
                        preformatted(to_text(view, {rows, view.start(alignment.pairs), {{"structure", structure}}})));
}

}  // namespace robustalign::report
