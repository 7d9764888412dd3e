#include <robustalign/report/alignment_figure.hpp>

#include <robustalign/report/shades.hpp>
#include <robustalign/sequence/detail/codes.hpp>

#include <algorithm>

namespace robustalign::report {

using namespace drawing;

std::array<std::string, 2> labels_of_rows(const PairView& view) {
  const auto label = [](const Sequence& sequence, const char* otherwise) {
    return sequence.name.empty() ? otherwise : shortened(detail::identifier(sequence), 40);
  };
  return {label(view.a, "a"), label(view.b, "b")};
}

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

}  // namespace robustalign::report
