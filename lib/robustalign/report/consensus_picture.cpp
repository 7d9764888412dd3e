// A family's consensus structure: as arcs over the alignment, and in the plane.
#include <robustalign/drawing/page.hpp>
#include <robustalign/drawing/plot.hpp>
#include <robustalign/report/msa_report.hpp>
#include <robustalign/report/structure_drawing.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace robustalign::report {

using namespace drawing;

namespace {

/// Of one row's two bases, beside the commonest two that can pair.
enum Conservation { kSame, kOneChanged, kBothChanged, kCannotPair, kConservations };

struct Look {
  std::string_view arc;
  std::string_view cell;
  std::string_view label;
};
constexpr std::array<Look, kConservations> kLooks{{{colour::kGrey, "#dddddd", "conserved"},
                                                   {colour::kSky, "#b5dcf4", "one base changes"},
                                                   {colour::kGreen, "#7fd4b8", "both change: covariation"},
                                                   {colour::kOrange, "#f6c57a", "cannot pair"}}};

char as_rna(char letter) {
  return detail::to_upper(letter) == 'T' ? 'U' : detail::to_upper(letter);
}

/// Nothing for a row with a gap or an ambiguous base there.
std::vector<std::optional<Conservation>> conservation_in(const MultipleAlignment& rows, const ConsensusPair& pair) {
  const auto bases_of = [&](const Sequence& row) {
    return std::string{as_rna(row.residues[pair.first]), as_rna(row.residues[pair.second])};
  };
  std::map<std::string, int> counts{{"AU", 0}, {"UA", 0}, {"GC", 0}, {"CG", 0}, {"GU", 0}, {"UG", 0}};
  for (const Sequence& row : rows) {
    if (const auto found = counts.find(bases_of(row)); found != counts.end()) ++found->second;
  }
  const std::string usual = std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
  std::vector<std::optional<Conservation>> kinds;
  for (const Sequence& row : rows) {
    const std::string bases = bases_of(row);
    if (bases.find_first_not_of("ACGU") != std::string::npos) {
      kinds.emplace_back();
    } else {
      const int changed = (bases[0] != usual[0] ? 1 : 0) + (bases[1] != usual[1] ? 1 : 0);
      kinds.emplace_back(counts.contains(bases) ? static_cast<Conservation>(changed) : kCannotPair);
    }
  }
  return kinds;
}

/// The commonest base of each column that half of the rows fill, or that is paired.
DrawnStructure consensus_sequence(const FamilyAlignment& alignment) {
  std::vector<std::map<char, std::size_t>> counts(alignment.width);
  std::vector<std::size_t> filled(alignment.width);
  for (const PlacedRow& row : alignment.rows) {
    for (std::size_t k = 0; k < row.columns.size(); ++k) {
      ++counts[row.columns[k]][as_rna(row.sequence.residues[k])];
      ++filled[row.columns[k]];
    }
  }
  std::vector<double> probabilities(alignment.width, -1);
  for (const ConsensusPair& pair : alignment.base_pairs.value())
    probabilities[pair.first] = probabilities[pair.second] = pair.probability;
  DrawnStructure drawn;
  std::vector<int> places;
  for (int column = 0; column < alignment.width; ++column) {
    places.push_back(static_cast<int>(drawn.letters.size()));
    if (2 * filled[column] < alignment.rows.size() && probabilities[column] < 0) continue;
    const auto commonest = std::ranges::max_element(counts[column], {}, [](const auto& entry) { return entry.second; });
    drawn.letters += commonest != counts[column].end() ? commonest->first : 'N';
    drawn.probabilities.push_back(probabilities[column]);
  }
  for (const ConsensusPair& pair : alignment.base_pairs.value())
    (pair.pseudoknot ? drawn.pseudoknots : drawn.pairs).push_back({places[pair.first], places[pair.second]});
  return drawn;
}

struct ArcPanel {
  static constexpr double kRowHeight = 15;
  double left;
  double pitch;
  /// Where the arcs end and the rows begin.
  double base;

  double x_of(double column) const { return left + pitch * column; }
  double y_of(std::size_t row) const { return base + 4 + kRowHeight * static_cast<double>(row); }
};

void draw_pairs(Svg& svg, const ArcPanel& panel, const MultipleAlignment& rows, std::span<const ConsensusPair> pairs,
                int longest) {
  std::array<Path, kConservations> cells;
  for (const ConsensusPair& pair : pairs) {
    const std::vector<std::optional<Conservation>> kinds = conservation_in(rows, pair);
    Conservation of_arc = kSame;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const std::optional<Conservation> kind = kinds[row];
      if (!kind) continue;
      if (kind != kCannotPair) of_arc = std::max(of_arc, *kind);
      for (const int column : {pair.first, pair.second})
        cells[*kind].box({panel.x_of(column), panel.y_of(row), panel.pitch, ArcPanel::kRowHeight});
    }
    if (3 * pair.incompatible > pair.compatible) of_arc = kCannotPair;
    const int span = pair.second - pair.first;
    svg.stroke(Path().arch({panel.x_of(pair.first + 0.5), panel.base}, panel.x_of(pair.second + 0.5),
                           std::min(panel.pitch * span / 2, (panel.base - 12) * std::pow(1.0 * span / longest, 0.7))),
               {kLooks[of_arc].arc, std::min(3.0, panel.pitch / 2.5), 0.25 + 0.75 * pair.probability, pair.pseudoknot});
  }
  for (std::size_t kind = 0; kind < cells.size(); ++kind) svg.fill(cells[kind], kLooks[kind].cell);
}

}  // namespace

std::string consensus_picture(Format format, const FamilyAlignment& alignment, const Settings& settings) {
  constexpr std::size_t kMostRows = 80;
  const std::vector<ConsensusPair>& pairs = alignment.base_pairs.value();
  MultipleAlignment rows;
  const std::size_t count = std::min(alignment.rows.size(), kMostRows);
  for (std::size_t k = 0; k < count; ++k) rows.push_back(alignment.gapped(k * alignment.rows.size() / count));
  std::vector<std::string> names = detail::distinct_names(rows);
  double left = 0;
  for (std::string& name : names) left = std::max(left, 20 + text_width(name = shortened(name, 60), 11));
  int longest = 1;
  for (const ConsensusPair& pair : pairs) longest = std::max(longest, pair.second - pair.first);
  const double pitch = alignment.width <= 500 ? 8.5 : 1600.0 / alignment.width;
  const ArcPanel panel{left, pitch, 12 + std::min(220.0, pitch * longest / 2)};
  const double width = std::max(640.0, panel.x_of(alignment.width) + 24);

  Svg svg;
  draw_pairs(svg, panel, rows, pairs, longest);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    svg.text({panel.left - 8, panel.y_of(row) + 12}, names[row], {11, Anchor::end});
    if (pitch > 8) svg.letters({panel.left, panel.y_of(row) + 12}, rows[row].residues, pitch);
  }
  double y = panel.y_of(rows.size()) + 13;
  for (const double column :
       Axis{1, 1.0 * alignment.width, "", true}.ticks(static_cast<int>(pitch * alignment.width / 80)))
    svg.text({panel.x_of(column - 0.5), y}, std::to_string(std::lround(column)), {10, Anchor::middle});
  std::vector<LegendEntry> legend;
  for (const Look& look : kLooks) legend.push_back({std::string(look.label), {look.arc, 4}});
  y = draw_legend(svg, {16, y + 24}, width - 32, legend);
  y = draw_structure(svg, {16, y + 16, width - 32, 700}, consensus_sequence(alignment),
                     "The consensus, without the columns that are mostly gaps. The probability of each base pair:");

  const std::string title = fmt::format("The structure of {}", counted(alignment.rows.size(), "RNA", "RNAs"));
  const std::string caption =
      fmt::format("{}. Paler arcs are less likely, and dashed ones are given pseudoknots.{}",
                  counted(pairs.size(), "base pair", "base pairs"),
                  count < alignment.rows.size() ? fmt::format(" {} of the rows are drawn.", count) : "");
  if (format == Format::html) return section(title, caption, svg.finish(width, y + 12, title));
  return svg.finish(
      width, draw_caption(svg, {16, y + 24}, width - 32, title + ": " + caption + " " + describe(settings) + ".") + 12,
      title);
}

}  // namespace robustalign::report
