#include <robustalign/report/segment_bars.hpp>

#include <robustalign/drawing/plot.hpp>
#include <robustalign/report/figures.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::report {

using namespace drawing;

double draw_segments(Svg& svg, double top, double width, const PairView& view) {
  if (view.verdict() == nullptr) return top;
  constexpr double kBar = 10;
  constexpr double kRibbon = 46;
  constexpr std::size_t kMostInLegend = 8;
  const std::array<std::string, 2> labels = labels_of_rows(view);
  const std::array lengths{static_cast<double>(view.a.residues.size()), static_cast<double>(view.b.residues.size())};
  const double left = std::min(width / 2, 24 + std::max(text_width(labels[0], 11), text_width(labels[1], 11)));
  const double scale = (width - left - 56) / std::max({lengths[0], lengths[1], 1.0});  // pixels for each residue
  const std::array<double, 2> tops{top + 8, top + 8 + kBar + kRibbon};
  for (const int k : {0, 1}) {
    svg.fill(Path().box({left, tops[k], scale * lengths[k], kBar}), "#dddddd");
    svg.text({left - 8, tops[k] + kBar - 1}, labels[k], {11, Anchor::end});
    svg.text({left + scale * lengths[k] + 5, tops[k] + kBar - 1}, fmt::format("{:.0f}", lengths[k]), {10});
  }
  std::vector<LegendEntry> legend;
  const std::vector<Segment>& segments = view.verdict()->segments;
  for (std::size_t k = 0; k < segments.size(); ++k) {
    const Segment& segment = segments[k];
    // A segment of a few residues in a genome must still show.
    const auto bar = [&](int first, int end, double y) {
      return Box{left + scale * first, y, std::max(1.0, scale * (end - first)), kBar};
    };
    const Box a = bar(segment.first.i, segment.end.i, tops[0]);
    const Box b = bar(segment.first.j, segment.end.j, tops[1]);
    // The ribbon of an inverted segment crosses itself.
    Path ribbon;
    ribbon.move_to({a.x, a.bottom()}).line_to({a.right(), a.bottom()});
    ribbon.line_to({segment.inverted ? b.x : b.right(), b.y}).line_to({segment.inverted ? b.right() : b.x, b.y});
    svg.fill(ribbon, colour::of_series(k), 0.3);
    svg.fill(Path().box(a).box(b), colour::of_series(k));
    if (k >= kMostInLegend) continue;
    legend.push_back(
        {fmt::format("{}-{} and {}-{}{}, {:.0f}% identical", segment.first.i + 1, segment.end.i, segment.first.j + 1,
                     segment.end.j, segment.inverted ? ", inverted" : "", 100 * segment.identity),
         {colour::of_series(k), kBar}});
  }
  legend.push_back({"no counterpart found", {"#dddddd", kBar}});
  return draw_legend(svg, {16, tops[1] + kBar + 22}, width - 32, legend);
}

std::string segments_figure(const PairView& view) {
  constexpr double kWidth = 990;
  Svg svg;
  const double bottom = draw_segments(svg, 0, kWidth, view);
  return bottom > 0 ? svg.finish(kWidth, bottom + 12, "The segments that correspond") : "";
}

}  // namespace robustalign::report
