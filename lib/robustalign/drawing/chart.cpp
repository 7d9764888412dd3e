#include <robustalign/drawing/chart.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace robustalign::drawing {
namespace {

void fit(Axis& axis, double low, double high) {
  if (axis.logarithmic) {
    const double factor = high > low ? std::pow(high / low, 1.0 / 20) : 2;
    axis.from = low / factor;
    axis.to = high * factor;
    return;
  }
  const double margin = high > low ? (high - low) / 20 : std::max(std::abs(low) / 20, 0.01);
  axis.from = low - margin;
  axis.to = high + margin;
}

}  // namespace

std::string chart(std::string_view title, Axis x, Axis y, std::span<const Series> series,
                  std::span<const Series> same_scale) {
  constexpr double kWidth = 500;
  std::vector<double> across;
  std::vector<double> up;
  for (const Series& one : series) {
    for (const Series::Mark mark : one.marks) {
      across.push_back(mark.x);
      up.insert(up.end(), {mark.low, mark.high});
    }
  }
  for (const Series& one : same_scale) {
    for (const Series::Mark mark : one.marks) up.insert(up.end(), {mark.low, mark.high});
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
  svg.text({plot.box.x, 18}, title, {13});
  std::vector<LegendEntry> legend;
  for (std::size_t k = 0; k < series.size(); ++k) {
    constexpr std::size_t kColours = 7;
    const Stroke stroke{colour::of_series(k), 1.5, 1, k / kColours % 2 == 1};
    // Series stand a little apart, so that their error bars do not hide each other. `aside` is in units of x,
    // which have no one width on a logarithmic axis.
    const auto count = static_cast<double>(series.size());
    const double spread = named ? 0.6 : std::min(30.0, 4 * count) / plot.box.width * (plot.x.to - plot.x.from);
    const double aside = plot.x.logarithmic ? 0 : spread * ((static_cast<double>(k) + 0.5) / count - 0.5);
    Path line;
    Path bars;
    Path dots;
    for (const Series::Mark mark : series[k].marks) {
      const Point at = plot.at(mark.x + aside, mark.y);
      if (!named && series[k].is_line) line.line_to(at);
      bars.line(plot.at(mark.x + aside, mark.low), plot.at(mark.x + aside, mark.high));
      dots.box({at.x - 2.5, at.y - 2.5, 5, 5});
      if (mark.is_best) svg.stroke(Path().box({at.x - 6, at.y - 6, 12, 12}), {});
    }
    svg.stroke(bars, {stroke.colour, 1, 0.6});
    svg.stroke(line, stroke);
    svg.fill(dots, stroke.colour);
    legend.push_back({series[k].label, stroke});
  }
  double width = std::max(kWidth, plot.box.x + text_width(title, 13));
  for (const LegendEntry& entry : legend) width = std::max(width, 50 + text_width(entry.label));
  const double bottom = draw_legend(svg, {16, plot.draw_axes(svg) + 22}, width - 24, legend);
  return svg.finish(width, bottom + 12, title);
}

std::string heat_map(const HeatMap& map, std::string_view what, double least, double most) {
  const auto columns = static_cast<double>(map.x.names.size());
  const auto rows = static_cast<double>(map.y.names.size());
  double left = 0;
  for (const std::string& name : map.y.names) left = std::max(left, text_width(name, 11));
  Plot plot{{left + 42, 28, std::max(300.0, 44 * columns), std::max(150.0, 22 * rows)}, map.x, map.y};
  plot.x.from = plot.y.from = -0.5;
  plot.x.to = columns - 0.5;
  plot.y.to = rows - 0.5;
  const auto colour_of = [&](double value) {
    const double share = most > least ? (value - least) / (most - least) : 0.5;
    return fmt::format("#{:02x}{:02x}{:02x}", std::lround(250 - 170 * share), std::lround(250 - 85 * share),
                       std::lround(250 - 30 * share));
  };
  Svg svg;
  svg.text({plot.box.x, 18}, map.title, {13});
  Path best;
  for (const HeatMap::Cell& cell : map.cells) {
    const Point corner = plot.at(static_cast<double>(cell.column) - 0.5, static_cast<double>(cell.row) + 0.5);
    const Box box{corner.x, corner.y, plot.box.width / columns, plot.box.height / rows};
    svg.fill(Path().box(box), colour_of(cell.value));
    svg.text({box.x + box.width / 2, box.y + box.height / 2 + 4}, fmt::format("{:.3g}", cell.value),
             {10, Anchor::middle});
    if (cell.is_best) best.box(box);
  }
  svg.stroke(best, {colour::kInk, 2.5});
  const std::array<std::string, 2> ends{colour_of(least), colour_of(most)};
  const std::array<LegendEntry, 2> legend{
      {{fmt::format("{:.3g}", least), {ends[0], 11}}, {fmt::format("{:.3g}: {}", most, what), {ends[1], 11}}}};
  const double width =
      std::max({plot.box.right() + 16, plot.box.x + text_width(map.title, 13), 60 + text_width(legend[1].label)});
  const double bottom = draw_legend(svg, {16, plot.draw_axes(svg) + 22}, width - 24, legend);
  return svg.finish(width, bottom + 12, map.title);
}

}  // namespace robustalign::drawing
