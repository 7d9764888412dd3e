#include <robustalign/report/structure_drawing.hpp>

#include <robustalign/drawing/rna_layout.hpp>
#include <robustalign/report/shades.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace robustalign::report {

using namespace drawing;

namespace {

/// Moves the points into the room. Returns the length of a unit, and the height that they take.
std::pair<double, double> fit_into(Box room, std::vector<Point>& points) {
  constexpr double kMargin = 2.2;  // units, for the numbers
  constexpr double kLongestUnit = 17;
  const auto extent = [&](double Point::*along) {
    const auto [least, most] = std::ranges::minmax(points, {}, along);
    return std::pair(least.*along - kMargin, most.*along - least.*along + 2 * kMargin);
  };
  if (extent(&Point::y).second > 1.3 * extent(&Point::x).second) {
    for (Point& point : points) point = {-point.y, point.x};
  }
  const auto [left, width] = extent(&Point::x);
  const auto [top, height] = extent(&Point::y);
  const double unit = std::min({kLongestUnit, room.width / width, room.height / height});
  for (Point& point : points)
    point = {room.x + (room.width - unit * width) / 2 + unit * (point.x - left), room.y + unit * (point.y - top)};
  return {unit, unit * height};
}

/// Of eight places around a base, the one farthest from all bases.
Point room_beside(Point base, double distance, std::span<const Point> points) {
  Point best;
  double widest = -1;
  for (int k = 0; k < 8; ++k) {
    const Point at{base.x + distance * std::cos(k * 0.7854), base.y + distance * std::sin(k * 0.7854)};
    double clear = 0;
    for (const Point other : points) clear += 1 / (1e-9 + std::pow(other.x - at.x, 2) + std::pow(other.y - at.y, 2));
    if (1 / clear > widest) std::tie(best, widest) = std::pair(at, 1 / clear);
  }
  return best;
}

}  // namespace

double draw_structure(Svg& svg, Box room, const DrawnStructure& structure, std::string_view key) {
  const int length = static_cast<int>(structure.letters.size());
  if (length == 0) return room.y;
  std::vector<int> partners(length, -1);
  for (const ResiduePair pair : structure.pairs) partners[partners[pair.i] = pair.j] = pair.i;
  std::vector<Point> points = rna_layout(partners);
  const auto [unit, height] = fit_into(room, points);

  Path backbone;
  for (const Point point : points) backbone.line_to(point);
  svg.stroke(backbone, {colour::kGrey, unit / 12});
  Path rungs;
  for (const ResiduePair pair : structure.pairs) rungs.line(points[pair.i], points[pair.j]);
  svg.stroke(rungs, {colour::kInk, unit / 7});
  Path knots;
  for (const ResiduePair pair : structure.pseudoknots) knots.line(points[pair.i], points[pair.j]);
  svg.stroke(knots, {colour::kPurple, unit / 10, 1, true});
  for (int k = 0; k < length; ++k) {
    const double probability = structure.probabilities[k];
    svg.add(fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.2f}" fill="{}" stroke="#999" stroke-width="{:.2f}"/>)",
                        points[k].x, points[k].y, 0.46 * unit,
                        probability < 0 ? "white" : kShades[shade_of(probability)].colour, unit / 30));
    svg.text({points[k].x, points[k].y + 0.24 * unit}, structure.letters.substr(k, 1), {0.66 * unit, Anchor::middle});
  }
  const int every = unit > 8 ? 10 : unit > 3 ? 50 : 200;
  for (int k = 0; k < length; k += k == 0 ? every - 1 : every) {
    const Point at = room_beside(points[k], 0.6 * unit + 9, points);
    svg.text({at.x, at.y + 3}, k == 0 ? "5′" : std::to_string(k + 1), {9, Anchor::middle, false, colour::kVermilion});
  }
  const double y = draw_caption(svg, {room.x, room.y + height + 14}, room.width, key);
  return draw_legend(svg, {room.x, y + 18}, room.width, shade_legend());
}

}  // namespace robustalign::report
