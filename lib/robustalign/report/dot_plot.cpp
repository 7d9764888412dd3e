#include <robustalign/report/dot_plot.hpp>

#include <robustalign/sequence/detail/codes.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign::report {

using namespace drawing;

Plot grid_plot(Point corner, double side, const Sequence& a, const Sequence& b) {
  const auto m = static_cast<double>(a.residues.size());
  const auto n = static_cast<double>(b.residues.size());
  const auto length = [&](double residues) { return side * std::max(0.4, residues / std::max(m, n)); };
  const auto label = [](const Sequence& sequence, std::string_view fallback) {
    return fmt::format("Position in {}", sequence.name.empty() ? fallback : detail::identifier(sequence));
  };
  return {{corner.x, corner.y, length(n), length(m)},
          {0.5, n + 0.5, label(b, "b"), true},
          {m + 0.5, 0.5, label(a, "a"), true}};
}

void add_pairs(Path& path, const Plot& plot, const Alignment& pairs, bool joined) {
  for (std::size_t first = 0, last = 0; first < pairs.size(); first = ++last) {
    while (last + 1 < pairs.size() && pairs[last + 1] == ResiduePair{pairs[last].i + 1, pairs[last].j + 1}) ++last;
    const Point from = plot.at(pairs[first].j + 0.5, pairs[first].i + 0.5);
    if (joined && first > 0) {
      path.line_to({from.x, plot.at(0, pairs[first - 1].i + 1.5).y}).line_to(from);
    } else {
      path.move_to(from);
    }
    path.line_to(plot.at(pairs[last].j + 1.5, pairs[last].i + 1.5));
  }
}

Alignment along_diagonals(Alignment pairs) {
  std::ranges::sort(pairs, {}, [](ResiduePair pair) { return std::pair(pair.j - pair.i, pair.i); });
  return pairs;
}

void draw_boxes(Svg& svg, const Plot& plot, std::span<const WeightedPair> pairs, std::string_view colour) {
  constexpr double kSmallestCell = 2.5;  // pixels; on long sequences, boxes overlap rather than vanish
  constexpr double kLeastWeight = 0.004;
  const double width = std::max(kSmallestCell, plot.box.width / (plot.x.to - plot.x.from));
  const double height = std::max(kSmallestCell, plot.box.height / (plot.y.from - plot.y.to));
  // Where the probability is spread thin, only the likeliest pairs fit in a file of a few megabytes.
  constexpr std::size_t kMostBoxes = 100'000;
  std::vector<WeightedPair> drawn;
  std::ranges::copy_if(pairs, std::back_inserter(drawn),
                       [](const WeightedPair& pair) { return pair.weight >= kLeastWeight; });
  if (drawn.size() > kMostBoxes) {
    std::ranges::stable_sort(drawn, std::greater{}, &WeightedPair::weight);
    drawn.resize(kMostBoxes);
  }
  Path boxes;
  for (const WeightedPair& pair : drawn) {
    const Point centre = plot.at(pair.j + 1, pair.i + 1);
    const double side = std::sqrt(pair.weight);
    boxes.box({centre.x - side * width / 2, centre.y - side * height / 2, side * width, side * height});
  }
  svg.fill(boxes, colour);
}

void draw_entropies(Svg& svg, const Plot& plot, std::span<const PositionSummary> of_a,
                    std::span<const PositionSummary> of_b) {
  constexpr double kGap = 6;
  constexpr double kLength = 42;
  double top = 1;
  for (const auto positions : {of_a, of_b}) {
    for (const PositionSummary position : positions) top = std::max(top, std::ceil(position.entropy));
  }
  const double base_y = plot.box.y - kGap;
  const double base_x = plot.box.right() + kGap;
  Path bars;
  bars.move_to({plot.box.x, base_y});
  for (int j = 0; j < std::ssize(of_b); ++j) {
    const double y = base_y - kLength * of_b[j].entropy / top;
    bars.line_to({plot.at(j + 0.5, 0).x, y}).line_to({plot.at(j + 1.5, 0).x, y});
  }
  bars.line_to({plot.box.right(), base_y}).move_to({base_x, plot.box.y});
  for (int i = 0; i < std::ssize(of_a); ++i) {
    const double x = base_x + kLength * of_a[i].entropy / top;
    bars.line_to({x, plot.at(0, i + 0.5).y}).line_to({x, plot.at(0, i + 1.5).y});
  }
  svg.fill(bars.line_to({base_x, plot.box.bottom()}), colour::kGrey);

  Path axes;
  axes.move_to({plot.box.x, base_y - kLength}).line_to({plot.box.x, base_y}).line_to({plot.box.right(), base_y});
  axes.move_to({base_x, plot.box.y})
      .line_to({base_x, plot.box.bottom()})
      .line_to({base_x + kLength, plot.box.bottom()});
  svg.stroke(axes, {.width = 0.6});
  svg.text({plot.box.x - 4, base_y - kLength + 6}, fmt::format("{}", top), {10, Anchor::end});
  svg.text({plot.box.x - 4, base_y - 2}, "0", {10, Anchor::end});
  svg.text({base_x + kLength, plot.box.bottom() + 16}, fmt::format("{}", top), {10, Anchor::middle});
  svg.text({base_x, base_y - 20}, "Entropy", {11});
  svg.text({base_x, base_y - 7}, "(nats)", {11});
}

}  // namespace robustalign::report
