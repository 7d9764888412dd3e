#include <robustalign/drawing/chart.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::drawing {
namespace {

void fit(Axis& axis, double low, double high) {
  const double margin = high > low ? (high - low) / 20 : std::max(std::abs(low) / 20, 0.01);
  axis.from = low - margin;
  axis.to = high + margin;
}

}  // namespace

std::string chart(std::string_view title, Axis x, Axis y, std::span<const Series> series) {
  constexpr double kWidth = 500;
  std::vector<double> across;
  std::vector<double> up;
  for (const Series& one : series) {
    for (const Series::Mark mark : one.marks) {
      across.push_back(mark.x);
      up.insert(up.end(), {mark.low, mark.high});
    }
  }
  fit(x, std::ranges::min(across), std::ranges::max(across));
  fit(y, std::ranges::min(up), std::ranges::max(up));
  const bool named = !x.names.empty();
  if (named) {
    x.from = -0.5;
    x.to = static_cast<double>(x.names.size()) - 0.5;
  }
  const Plot plot{{76, 28, kWidth - 92, 230}, std::move(x), std::move(y)};

  Svg svg;
  svg.text({plot.box.x, 18}, shortened(title, 60), {13});
  std::vector<LegendEntry> legend;
  for (std::size_t k = 0; k < series.size(); ++k) {
    constexpr std::size_t kColours = 7;
    const Stroke stroke{colour::of_series(k), 1.5, 1, k / kColours % 2 == 1};
    const double aside = named ? 0.6 * ((static_cast<double>(k) + 0.5) / static_cast<double>(series.size()) - 0.5) : 0;
    Path line;
    Path bars;
    Path dots;
    for (const Series::Mark mark : series[k].marks) {
      const Point at = plot.at(mark.x + aside, mark.y);
      if (!named) line.line_to(at);
      bars.line(plot.at(mark.x + aside, mark.low), plot.at(mark.x + aside, mark.high));
      dots.box({at.x - 2.5, at.y - 2.5, 5, 5});
    }
    svg.stroke(bars, {stroke.colour, 1, 0.6});
    svg.stroke(line, stroke);
    svg.fill(dots, stroke.colour);
    legend.push_back({shortened(series[k].label, 60), stroke});
  }
  const double bottom = draw_legend(svg, {plot.box.x, plot.draw_axes(svg) + 22}, plot.box.width, legend);
  return svg.finish(kWidth, bottom + 12, title);
}

}  // namespace robustalign::drawing
