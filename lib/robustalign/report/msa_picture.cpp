#include <robustalign/drawing/page.hpp>
#include <robustalign/drawing/plot.hpp>
#include <robustalign/report/msa_report.hpp>
#include <robustalign/report/shades.hpp>
#include <robustalign/sequence/detail/row_names.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace robustalign::report {

using namespace drawing;

namespace {

constexpr int kNoShade = -1;
constexpr std::size_t kLongestName = 28;
constexpr double kTrackHeight = 26;

struct Run {
  std::size_t first;
  std::size_t length;
  int shade;
};

/// Of the columns [first, end) of a row. With a step above 1, a column stands for that many.
std::vector<Run> runs_of(const Msa& msa, std::size_t row, std::size_t first, std::size_t end, std::size_t step = 1) {
  std::vector<Run> runs;
  for (std::size_t column = first; column < end; column += step) {
    int shade = kNoShade;
    for (const Shade& each : kShades)
      shade += msa.rows[row].residues[column] != '-' && msa.residue_confidence[row][column] >= each.from ? 1 : 0;
    if (runs.empty() || runs.back().shade != shade) runs.push_back({column, 0, shade});
    runs.back().length += std::min(step, end - column);
  }
  return runs;
}

/// The least step that keeps the runs of the whole alignment within a few megabytes.
std::size_t shading_step(const Msa& msa) {
  constexpr std::size_t kMostRuns = 200'000;
  for (std::size_t step = 1;; step *= 2) {
    std::size_t count = 0;
    for (std::size_t row = 0; row < msa.rows.size(); ++row)
      count += runs_of(msa, row, 0, msa.column_confidence.size(), step).size() - 1;
    if (count <= kMostRuns) return step;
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
  if (!msa.stable.empty()) entries.push_back({"stable over the range", {colour::kGreen, 3}});
  svg.text(at, "Confidence");
  return draw_legend(svg, {at.x + 72, at.y}, width - 72, entries);
}

std::string as_svg(const Msa& msa, const std::string& caption) {
  const std::size_t columns = msa.column_confidence.size();
  // Letters where a page can hold them; otherwise an overview of the shades alone.
  const bool letters = msa.rows.size() * columns <= 60'000;
  const std::size_t block = letters ? std::min<std::size_t>(columns, 100) : columns;
  const double column_width = letters ? 8 : 1000.0 / static_cast<double>(columns);
  const double row_height = letters ? 15 : std::clamp(700.0 / static_cast<double>(msa.rows.size()), 0.7, 12.0);
  const std::vector<std::string> names = short_names(msa);
  const double left = 24 + std::max(70.0, row_height >= 10 ? 7.6 * static_cast<double>(detail::widest(names)) : 0);
  const double width = std::max(560.0, left + column_width * static_cast<double>(block) + 16);
  const std::size_t step = shading_step(msa);

  Svg svg;
  double y = 12;
  for (std::size_t first = 0; first < columns; first += block) {
    const std::size_t end = std::min(columns, first + block);
    draw_track(svg, msa, {left, y}, column_width, first, end);
    svg.text({left - 8, y + 12 + kTrackHeight - 6}, "column, 0-1", {10, Anchor::end});
    y += kTrackHeight + 18;
    const auto y_of = [&](std::size_t row) { return y + row_height * static_cast<double>(row); };
    std::array<Path, kShades.size()> shaded;
    for (std::size_t row = 0; row < msa.rows.size(); ++row) {
      for (const Run run : runs_of(msa, row, first, end, step)) {
        if (run.shade == kNoShade) continue;
        shaded[run.shade].box({left + column_width * static_cast<double>(run.first - first), y_of(row),
                               column_width * static_cast<double>(run.length), row_height});
      }
    }
    for (std::size_t k = 0; k < kShades.size(); ++k) svg.fill(shaded[k], kShades[k].colour);
    for (std::size_t row = 0; row < msa.rows.size(); ++row) {
      const double baseline = y_of(row) + row_height / 2 + 4.5;
      if (row_height >= 10) svg.text({left - 8, baseline}, names[row], {11, Anchor::end});
      if (row_height < 10 && (row + 1) % 50 == 0)
        svg.text({left - 8, baseline}, fmt::format("row {}", row + 1), {10, Anchor::end});
      if (letters)
        svg.letters({left, baseline}, std::string_view(msa.rows[row].residues).substr(first, block), column_width);
    }
    y = y_of(msa.rows.size()) + 14;
  }
  y = draw_key(svg, msa, {16, y + 10}, width - 32);
  return svg.finish(width, draw_caption(svg, {16, y + 22}, width - 32, caption) + 12, caption);
}

std::string as_section(const Msa& msa, const std::string& title, const Settings& settings) {
  const std::size_t columns = msa.column_confidence.size();
  const std::vector<std::string> names = short_names(msa);
  const std::size_t name_width = detail::widest(names) + 1;
  Svg key;
  const double key_height = draw_key(key, msa, {0, 14}, 760);
  std::string body = "<style>";
  for (std::size_t k = 0; k < kShades.size(); ++k)
    body += fmt::format(".s{} {{ background: {} }} ", k, kShades[k].colour);
  body += fmt::format(".rows b {{ width: {}ch }} .top svg {{ width: {}ch }}</style>\n", name_width, columns);
  body += key.finish(760, key_height + 8, "Key");
  Svg track;
  constexpr double kColumnWidth = 7.8;
  draw_track(track, msa, {}, kColumnWidth, 0, columns);
  std::string picture =
      track.finish(kColumnWidth * static_cast<double>(columns), kTrackHeight + 18, "Confidence of each column");
  std::erase(picture, '\n');  // it would show in preformatted text
  body += R"(<div class="rows"><div class="top"><b> </b>)" + picture + "</div>";
  const std::size_t step = shading_step(msa);
  for (std::size_t row = 0; row < msa.rows.size(); ++row) {
    body += fmt::format("<div><b title=\"{}\">{}</b>", escape_markup(msa.rows[row].name), escape_markup(names[row]));
    for (const Run run : runs_of(msa, row, 0, columns, step)) {
      const std::string text = escape_markup(std::string_view(msa.rows[row].residues).substr(run.first, run.length));
      body += run.shade == kNoShade ? text : fmt::format("<i class=s{}>{}</i>", run.shade, text);
    }
    body += "</div>";
  }
  return section(title, describe(settings), body + "</div>\n");
}

}  // namespace

std::string msa_picture(Format format, const Msa& msa, const Settings& settings) {
  const std::string title = fmt::format("{} in {}", counted(std::to_string(msa.rows.size()), "sequence", "sequences"),
                                        counted(std::to_string(msa.column_confidence.size()), "column", "columns"));
  return format == Format::html ? as_section(msa, title, settings)
                                : as_svg(msa, title + "; " + describe(settings) + ".");
}

}  // namespace robustalign::report
