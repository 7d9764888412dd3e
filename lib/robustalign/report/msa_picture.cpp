#include <robustalign/drawing/plot.hpp>
#include <robustalign/msa/detail/codon_marks.hpp>
#include <robustalign/report/msa_report.hpp>
#include <robustalign/report/shades.hpp>
#include <robustalign/sequence/detail/row_names.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace robustalign::report {

using namespace drawing;

namespace {

constexpr int kNoShade = -1;
constexpr std::size_t kUnalignedShade = kShades.size();
constexpr std::size_t kLongestName = 60;
constexpr double kTrackHeight = 26;
constexpr double kLetterHeight = 15;

struct Run {
  std::size_t first;
  std::size_t length;
  int shade;
};

/// Of the columns [first, end) of a row. With a stride above 1, a column stands for that many.
std::vector<Run> runs_of(const Msa& msa, std::size_t row, std::size_t first, std::size_t end, std::size_t stride = 1) {
  std::vector<Run> runs;
  for (std::size_t column = first; column < end; column += stride) {
    int shade = kNoShade;
    if (const double confidence = msa.residue_confidence[row][column]; msa.rows[row].residues[column] != '-')
      shade = static_cast<int>(confidence > 0 ? shade_of(confidence) : kUnalignedShade);
    if (runs.empty() || runs.back().shade != shade) runs.push_back({column, 0, shade});
    runs.back().length += std::min(stride, end - column);
  }
  return runs;
}

/// The least stride that keeps the runs of the whole alignment within a few megabytes.
std::size_t shading_stride(const Msa& msa) {
  constexpr std::size_t kMostRuns = 200'000;
  for (std::size_t stride = 1;; stride *= 2) {
    std::size_t count = 0;
    for (std::size_t row = 0; row < msa.rows.size(); ++row)
      count += runs_of(msa, row, 0, msa.column_confidence.size(), stride).size() - 1;
    if (count <= kMostRuns) return stride;
  }
}

std::vector<std::string> short_names(const Msa& msa) {
  std::vector<std::string> names = detail::distinct_names(msa.rows);
  for (std::size_t k = 0; k < names.size(); ++k) {  // a number keeps names apart that are cut alike
    if (shortened(names[k], kLongestName) != names[k])
      names[k] = shortened(fmt::format("{} {}", k + 1, names[k]), kLongestName);
  }
  return names;
}

/// Bars for the columns [first, end), with their numbers above and a mark under each stable one.
void draw_track(Svg& svg, const Msa& msa, Point corner, double column_width, std::size_t first, std::size_t end) {
  const double base = corner.y + 12 + kTrackHeight;
  const auto x_of = [&](std::size_t column) { return corner.x + column_width * static_cast<double>(column - first); };
  Path bars;
  Path stable;
  bars.move_to({corner.x, base});
  const std::size_t every = column_width >= 4 ? 10 : column_width >= 0.5 ? 100 : 1000;
  for (std::size_t column = first; column < end; ++column) {
    const double top = base - kTrackHeight * msa.column_confidence[column];
    bars.line_to({x_of(column), top}).line_to({x_of(column + 1), top});
    if (!msa.stable.empty() && msa.stable[column]) stable.box({x_of(column), base + 1, column_width, 3});
    if ((column + 1) % every == 0)
      svg.text({x_of(column + 1), corner.y + 9}, std::to_string(column + 1), {10, Anchor::end});
  }
  svg.fill(bars.line_to({x_of(end), base}), colour::kGrey);
  svg.fill(stable, colour::kGreen);
}

double draw_key(Svg& svg, const Msa& msa, Point at, double width) {
  std::vector<LegendEntry> entries = shade_legend();
  entries.push_back({std::string(kUnaligned.label), {kUnaligned.colour, 11}});
  if (!msa.stable.empty()) entries.push_back({"stable over the range", {colour::kGreen, 3}});
  svg.text(at, "Confidence");
  return draw_legend(svg, {at.x + 72, at.y}, width - 72, entries);
}

/// For each row and column, the mark of the base there, or a gap.
std::vector<std::string> marks_by_column(const FamilyAlignment& alignment) {
  const detail::GeneticCode code(alignment.genetic_code);
  std::vector<std::string> rows;
  for (const PlacedRow& row : alignment.rows) {
    const std::string marks = detail::codon_marks(row, code);
    rows.emplace_back(alignment.width, '-');
    for (std::size_t k = 0; k < marks.size(); ++k) rows.back()[row.columns[k]] = marks[k];
  }
  return rows;
}

/// Under each triplet of one row, its amino acid. Lines part the codons, and frameshifts and stops get a frame.
void draw_codons(Svg& svg, std::string_view marks, Point corner, double column_width) {
  Path parts;
  Path faults;
  for (std::size_t first = 0; first < marks.size(); first += 3) {
    const std::size_t base = marks.find_first_not_of("- ", first);
    if (base >= first + 3) continue;
    const Box codon{corner.x + column_width * static_cast<double>(first), corner.y, 3 * column_width, kLetterHeight};
    svg.text({codon.x + codon.width / 2, codon.bottom() + kLetterHeight - 4}, marks.substr(base, 1),
             {11, Anchor::middle});
    parts.line({codon.x, codon.y}, {codon.x, codon.bottom()});
    if (marks[base] == '*' || marks[base] == detail::kFrameshiftMark) faults.box(codon);
  }
  svg.stroke(parts, {"#ffffff", 1.5});
  svg.stroke(faults, {colour::kVermilion, 1.5});
}

}  // namespace

std::string msa_picture(const FamilyAlignment& alignment, std::string caption) {
  const Msa msa = alignment.dense();
  const std::size_t columns = msa.column_confidence.size();
  // Letters where a page can hold them; otherwise an overview of the shades alone.
  const bool letters = msa.rows.size() * columns <= 200'000;
  const bool codons = letters && alignment.codons;
  const std::vector<std::string> marks = codons ? marks_by_column(alignment) : std::vector<std::string>{};
  if (codons) caption += " Under each codon is its amino acid; * is a stop, and ! a frameshift.";
  const std::size_t block = letters ? std::min<std::size_t>(columns, codons ? 72 : 70) : columns;
  const double column_width = letters ? 8 : 1000.0 / static_cast<double>(columns);
  const double row_height =
      letters ? kLetterHeight : std::clamp(700.0 / static_cast<double>(msa.rows.size()), 0.7, 12.0);
  const double row_step = codons ? 2 * row_height + 2 : row_height;
  const std::vector<std::string> names = short_names(msa);
  double left = 90;
  for (const std::string& name : names) left = std::max(left, row_height >= 10 ? 20 + text_width(name, 11) : 0);
  std::vector<std::size_t> passed(msa.rows.size());
  const double width = std::max(560.0, left + column_width * static_cast<double>(block) + 52);
  const std::size_t stride = shading_stride(msa);

  Svg svg;
  double y = 12;
  for (std::size_t first = 0; first < columns; first += block) {
    const std::size_t end = std::min(columns, first + block);
    draw_track(svg, msa, {left, y}, column_width, first, end);
    svg.text({left - 8, y + 12 + kTrackHeight - 6}, "confidence", {10, Anchor::end});
    y += kTrackHeight + 18;
    const auto y_of = [&](std::size_t row) { return y + row_step * static_cast<double>(row); };
    std::array<Path, kShades.size() + 1> shaded;
    for (std::size_t row = 0; row < msa.rows.size(); ++row) {
      for (const Run run : runs_of(msa, row, first, end, stride)) {
        if (run.shade == kNoShade) continue;
        shaded[run.shade].box({left + column_width * static_cast<double>(run.first - first), y_of(row),
                               column_width * static_cast<double>(run.length), row_height});
      }
    }
    for (std::size_t k = 0; k < kShades.size(); ++k) svg.fill(shaded[k], kShades[k].colour);
    svg.fill(shaded[kUnalignedShade], kUnaligned.colour);
    for (std::size_t row = 0; row < msa.rows.size(); ++row) {
      const double baseline = y_of(row) + row_height / 2 + 4.5;
      if (row_height >= 10) svg.text({left - 8, baseline}, names[row], {11, Anchor::end});
      if (row_height < 10 && (row + 1) % 50 == 0)
        svg.text({left - 8, baseline}, fmt::format("row {}", row + 1), {10, Anchor::end});
      if (!letters) continue;
      const std::string_view part = std::string_view(msa.rows[row].residues).substr(first, block);
      if (codons) draw_codons(svg, std::string_view(marks[row]).substr(first, block), {left, y_of(row)}, column_width);
      svg.letters({left, baseline}, part, column_width);
      passed[row] += part.size() - std::ranges::count(part, '-');
      svg.text({left + column_width * static_cast<double>(part.size()) + 6, baseline}, std::to_string(passed[row]),
               {10});
    }
    y = y_of(msa.rows.size()) + 14;
  }
  y = draw_key(svg, msa, {16, y + 10}, width - 32);
  return svg.finish(width, draw_caption(svg, {16, y + 22}, width - 32, caption) + 12, caption);
}

}  // namespace robustalign::report
