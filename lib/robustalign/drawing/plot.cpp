#include <robustalign/drawing/plot.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign::drawing {
namespace {

constexpr double kLineHeight = 16;

/// The powers of ten from `low` to `high`; and 2 and 5 times each, if the range is short enough to have room for them.
std::vector<double> logarithmic_ticks(double low, double high) {
  const bool has_room = high / low < 300;
  std::vector<double> values;
  for (auto power = static_cast<int>(std::floor(std::log10(low))); std::pow(10, power) <= high; ++power) {
    for (const int digit : {1, 2, 5}) {
      const double value = digit * std::pow(10, power);
      if (low <= value && value <= high && (digit == 1 || has_room)) values.push_back(value);
    }
  }
  return values;
}

}  // namespace

double Axis::share(double value) const {
  if (from == to) return 0.5;
  return logarithmic ? std::log(value / from) / std::log(to / from) : (value - from) / (to - from);
}

std::vector<double> Axis::ticks(int wanted) const {
  const auto [low, high] = std::minmax(from, to);
  if (low == high) return {low};
  // A shorter range may hold fewer than two logarithmic ticks. It gets even ones, but few, since they crowd at the top.
  if (logarithmic && high >= 5 * low) return logarithmic_ticks(low, high);
  const double rough = (high - low) / std::max(logarithmic ? wanted / 2 : wanted, 1);
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  // The nearest of 1, 2, 5 and 10 times the decade. The slack below keeps a tick that lies on an end of the axis.
  double spacing = decade * (rough < 1.5 * decade ? 1 : rough < 3.5 * decade ? 2 : rough < 7.5 * decade ? 5 : 10);
  if (positions) spacing = std::max(spacing, 1.0);
  if (!names.empty()) spacing = 1;
  std::vector<double> values;
  for (auto k = static_cast<std::int64_t>(std::ceil(low / spacing - 1e-9));
       static_cast<double>(k) * spacing <= high + 1e-9 * spacing; ++k) {
    values.push_back(static_cast<double>(k) * spacing);
  }
  if (positions && spacing > 2) values.insert(values.begin(), 1);
  return values;
}

double Plot::draw_axes(Svg& svg) const {
  const auto text_of = [](const Axis& axis, double value) {
    return axis.names.empty() ? fmt::format("{:.8g}", value) : axis.names.at(std::lround(value));
  };
  // Names that do not fit side by side are turned upright.
  constexpr std::size_t kLongestTick = 30;
  double name_length = 0;
  for (const std::string& name : x.names)
    name_length = std::max(name_length, text_width(shortened(name, kLongestTick), 11));
  const bool turned = name_length * static_cast<double>(x.names.size()) > box.width;
  const double lowest = box.bottom() + (turned ? name_length + 24 : 34);
  Path lines;
  lines.box(box);
  for (const double value : x.ticks(static_cast<int>(box.width / 65))) {
    const double across = at(value, 0).x;
    lines.line({across, box.bottom()}, {across, box.bottom() + 4});
    svg.text({across + (turned ? 4 : 0), box.bottom() + (turned ? 7 : 16)}, shortened(text_of(x, value), kLongestTick),
             {11, turned ? Anchor::end : Anchor::middle, turned});
  }
  double label_room = 0;
  for (const double value : y.ticks(static_cast<int>(box.height / 55))) {
    const double down = at(0, value).y;
    lines.line({box.x - 4, down}, {box.x, down});
    svg.text({box.x - 7, down + 4}, text_of(y, value), {11, Anchor::end});
    label_room = std::max(label_room, text_width(text_of(y, value), 11));
  }
  svg.stroke(lines, {.width = 0.8});
  // A long label gets smaller, and is shortened only when it could no longer be read.
  const auto draw_label = [&](Point at, std::string label, double room, bool upright) {
    constexpr double kSmallest = 8;
    for (std::size_t length = std::min<std::size_t>(label.size(), 200); text_width(label, kSmallest) > room; --length)
      label = shortened(label, length);
    svg.text(at, label, {std::min(12.0, room / text_width(label + ' ', 1)), Anchor::middle, upright});
  };
  draw_label({box.x + box.width / 2, lowest}, x.label, box.width + 40, false);
  draw_label({box.x - label_room - 14, box.y + box.height / 2}, y.label, box.height + 30, true);
  return lowest;
}

double draw_legend(Svg& svg, Point at, double width, std::span<const LegendEntry> entries) {
  Point next = at;
  for (const LegendEntry& entry : entries) {
    const double length = 38 + text_width(entry.label);
    if (next.x > at.x && next.x + length > at.x + width) next = {at.x, next.y + kLineHeight};
    svg.stroke(Path().line({next.x, next.y - 4}, {next.x + 20, next.y - 4}), entry.stroke);
    svg.text({next.x + 26, next.y}, entry.label);
    next.x += length;
  }
  return next.y;
}

double draw_caption(Svg& svg, Point at, double width, std::string_view text) {
  const auto most = static_cast<std::size_t>(width / 11);
  const Font font{.size = 11, .colour = "#555555"};
  std::string line;
  for (const std::string_view word : detail::words(text)) {
    if (!line.empty() && text_width(line + shortened(word, most), font.size) > width) {
      svg.text(at, line, font);
      at.y += kLineHeight;
      line.clear();
    }
    line += shortened(word, most) + ' ';
  }
  svg.text(at, line, font);
  return at.y;
}

}  // namespace robustalign::drawing
