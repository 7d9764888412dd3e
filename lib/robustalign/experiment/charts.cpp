#include <robustalign/experiment/charts.hpp>

#include <robustalign/drawing/chart.hpp>
#include <robustalign/experiment/stability.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign::experiment {
namespace {

using drawing::escape_markup;
using drawing::HeatMap;
using drawing::Series;

// Past these, a page cannot be read; the tables beside it hold everything.
constexpr std::size_t kMostPanels = 8;
constexpr std::size_t kMostMaps = 16;
constexpr std::size_t kMostSeries = 14;

void add_mark(std::vector<Series>& all, const std::string& label, double x, const MeasureSummary& summary,
              std::size_t setting) {
  const auto& [cases, estimate] = summary.cells[setting];
  if (cases == 0) return;
  const auto found = std::ranges::find(all, label, &Series::label);
  (found != all.end() ? *found : all.emplace_back(Series{label}))
      .marks.push_back({x, estimate.mean, estimate.low, estimate.high, summary.best == setting});
}

std::string chart_of(const std::string& title, drawing::Axis x, const Measure& measure, std::vector<Series> series,
                     std::span<const Series> same_scale = {}) {
  if (series.empty()) return "";
  series.resize(std::min(series.size(), kMostSeries));
  return drawing::chart(title, std::move(x), {.label = std::string(measure.title)}, series, same_scale);
}

std::string group_title(const GroupSummary& group) {
  return group.name == "all" ? "All cases" : group.name;
}

/// Adds it if it is new.
std::size_t place_of(std::vector<std::string>& names, const std::string& name) {
  const std::size_t place = std::ranges::find(names, name) - names.begin();
  if (place == names.size()) names.push_back(name);
  return place;
}

/// Against one swept option, of the settings that sweep no other. One that sweeps none is level all the way.
std::string sweep_charts(const Config& config, std::span<const GroupSummary> groups, std::size_t measure,
                         const std::string& option) {
  const auto belongs = [&](const Setting& setting) {
    return setting.swept.size() == 1 && setting.swept[0].name == option;
  };
  std::vector<std::string> values;
  for (const Setting& setting : config.settings) {
    if (belongs(setting)) place_of(values, setting.swept[0].value);
  }
  const bool numeric =
      std::ranges::all_of(values, [](const std::string& value) { return detail::to_number(value).has_value(); });
  std::vector<std::vector<Series>> panels(groups.size());
  std::vector<Series> all;
  for (std::size_t group = 0; group < groups.size(); ++group) {
    for (std::size_t s = 0; s < config.settings.size(); ++s) {
      const Setting& setting = config.settings[s];
      for (std::size_t k = 0; k < values.size(); ++k) {
        const bool is_level = setting.swept.empty() && (!numeric || k == 0 || k + 1 == values.size());
        if (!is_level && !(belongs(setting) && setting.swept[0].value == values[k])) continue;
        add_mark(panels[group], setting.method, numeric ? detail::to_number(values[k]).value() : static_cast<double>(k),
                 groups[group].measures[measure], s);
      }
    }
    for (Series& one : panels[group]) std::ranges::stable_sort(one.marks, {}, &Series::Mark::x);
    all.insert(all.end(), panels[group].begin(), panels[group].end());
  }
  std::string html;
  for (std::size_t group = 0; group < groups.size(); ++group) {
    html +=
        chart_of(group_title(groups[group]), {.label = option, .names = numeric ? std::vector<std::string>{} : values},
                 config.measures[measure], panels[group], all);
  }
  return html;
}

/// Of each method's first two swept options; one for each group, and each value of the others.
std::string heat_maps(const Config& config, std::span<const GroupSummary> groups, std::size_t measure) {
  std::vector<std::string> titles;
  std::vector<HeatMap> maps;
  std::vector<double> values;
  for (const GroupSummary& group : groups) {
    const MeasureSummary& summary = group.measures[measure];
    for (std::size_t s = 0; s < config.settings.size(); ++s) {
      const OptionValues& swept = config.settings[s].swept;
      if (swept.size() < 2 || summary.cells[s].cases == 0) continue;
      const std::size_t k =
          place_of(titles, config.settings[s].label({swept[0].name, swept[1].name}) + ": " + group_title(group));
      if (k >= kMostMaps) continue;
      if (k == maps.size()) maps.push_back({titles[k], {.label = swept[0].name}, {.label = swept[1].name}});
      maps[k].cells.push_back({place_of(maps[k].x.names, swept[0].value), place_of(maps[k].y.names, swept[1].value),
                               values.emplace_back(summary.cells[s].estimate.mean), summary.best == s});
    }
  }
  std::string html;
  for (const HeatMap& map : maps)
    html += drawing::heat_map(map, config.measures[measure].title, std::ranges::min(values), std::ranges::max(values));
  return html;
}

std::string group_chart(const Config& config, std::span<const GroupSummary> groups, std::size_t measure) {
  drawing::Axis x{.label = "Group of cases"};
  std::vector<Series> series;
  for (const GroupSummary& group : groups) {
    for (std::size_t s = 0; s < config.settings.size(); ++s)
      add_mark(series, config.settings[s].label(), static_cast<double>(x.names.size()), group.measures[measure], s);
    x.names.push_back(group.name);
  }
  return chart_of("By group", std::move(x), config.measures[measure], std::move(series));
}

}  // namespace

std::string measure_charts(const Config& config, std::span<const GroupSummary> groups, std::size_t measure) {
  if (config.swept.empty()) return group_chart(config, groups, measure);
  groups = groups.first(std::min(groups.size(), kMostPanels));
  std::string html = heat_maps(config, groups, measure);
  for (const std::string& option : config.swept) html += sweep_charts(config, groups, measure, option);
  return html;
}

std::string curve_chart(const Config& config, const GroupSummary& all, std::size_t x, std::size_t y) {
  std::vector<Series> series;
  for (std::size_t s = 0; s < config.settings.size(); ++s) {
    if (all.measures[x].cells[s].cases > 0)
      add_mark(series, config.settings[s].method, all.measures[x].cells[s].estimate.mean, all.measures[y], s);
  }
  if (series.empty()) return "";
  const double wanted = series[0].marks[0].x;
  std::string table = fmt::format("<table>\n<tr><th>Method<th>{}, where the other is {:.4g}",
                                  escape_markup(config.measures[y].title), wanted);
  // Each method's y at `wanted`, on the line between its two nearest marks. Nothing is extrapolated.
  for (Series& one : series) {
    std::ranges::stable_sort(one.marks, {}, &Series::Mark::x);
    const auto above = std::ranges::lower_bound(one.marks, wanted, {}, &Series::Mark::x);
    const bool reached = above != one.marks.end() && (above->x == wanted || above != one.marks.begin());
    const auto between = [&] {
      return above->x == wanted ? above->y
                                : std::lerp(above[-1].y, above->y, (wanted - above[-1].x) / (above->x - above[-1].x));
    };
    table += fmt::format("\n<tr><td>{}<td>{}", escape_markup(one.label),
                         reached ? fmt::format("{:.4g}", between()) : "not reached");
  }
  return chart_of("All cases", {.label = std::string(config.measures[x].title)}, config.measures[y],
                  std::move(series)) +
         table + "\n</table>\n";
}

std::string steadiness_chart(const Plan& plan, const Outcomes& outcomes, std::size_t number) {
  using namespace drawing;
  constexpr std::size_t kMostSequences = 40;
  constexpr double kRow = 16;
  constexpr double kStripWidth = 760;
  constexpr std::string_view kSame = "#cfe5f3";
  constexpr std::string_view kSome = "#f6c57a";
  std::vector<Steadiness> all = steadiness_of(plan, outcomes, number);
  if (all.empty()) return "";
  const std::string title =
      plan.cases()[number].name +
      (all.size() > kMostSequences ? fmt::format(", its first {} sequences", kMostSequences) : "");
  all.resize(std::min(all.size(), kMostSequences));
  double left = 0;
  std::size_t longest = 0;
  for (Steadiness& one : all) {
    one.name = shortened(detail::identifier({one.name}), 50);
    left = std::max(left, 16 + text_width(one.name, 11));
    longest = std::max(longest, one.shares.size());
  }
  const double pitch = kStripWidth / static_cast<double>(longest);  // pixels for a residue
  Svg svg;
  svg.text({left, 16}, title, {13});
  double y = 24;
  for (const auto& [name, shares] : all) {
    svg.text({left - 8, y + 11}, name, {11, Anchor::end});
    svg.fill(Path().box({left, y, pitch * static_cast<double>(shares.size()), kRow - 3}), kSame);
    std::array<Path, 2> marked;
    // An index into `marked`, or -1 for no change. Each run of one level is a box, at least a pixel wide.
    const auto level = [](float share) { return share <= kParting ? 1 : share < 1 ? 0 : -1; };
    for (auto first = shares.begin(), end = first; first != shares.end(); first = end) {
      end = std::find_if(first, shares.end(), [&](float share) { return level(share) != level(*first); });
      if (level(*first) < 0) continue;
      marked.at(level(*first))
          .box({left + pitch * static_cast<double>(first - shares.begin()), y,
                std::max(1.0, pitch * static_cast<double>(end - first)), kRow - 3});
    }
    svg.fill(marked[0], kSome);
    svg.fill(marked[1], colour::kVermilion);
    y += kRow;
  }
  for (const double position : Axis{1, static_cast<double>(longest), "", true}.ticks(10))
    svg.text({left + pitch * (position - 0.5), y + 10}, std::to_string(std::lround(position)), {10, Anchor::middle});
  const std::array<LegendEntry, 3> legend{{{"the same partners in all settings", {kSame, 11}},
                                           {"some change", {kSome, 11}},
                                           {"half or more change", {colour::kVermilion, 11}}}};
  const double bottom = draw_legend(svg, {left, y + 32}, kStripWidth, legend);
  return svg.finish(left + std::max(kStripWidth + 25, text_width(title, 13)), bottom + 14, title);
}

std::string times_picture(const Plan& plan, const Outcomes& outcomes, const GroupSummary& all) {
  const Config& config = plan.config();
  const auto has_values = [&](std::size_t k) {
    return std::ranges::any_of(all.measures[k].cells, [](const MeasureSummary::Cell& cell) { return cell.cases > 0; });
  };
  const auto merit = [&](std::size_t k) {
    return std::pair(has_values(k), config.measures[k].better != Better::neither);
  };
  // The first measure that has values and a better direction; failing that, the first that has values.
  std::size_t measure = 0;
  for (std::size_t k = 1; k < config.measures.size(); ++k) measure = merit(k) > merit(measure) ? k : measure;
  std::vector<Series> series;
  for (std::size_t s = 0; s < config.settings.size(); ++s) {
    double seconds = 0;
    for (const std::size_t k : all.cases) seconds += outcomes[k * config.settings.size() + s].value().cpu_seconds;
    add_mark(series, config.settings[s].method, std::max(1e-6, seconds / static_cast<double>(all.cases.size())),
             all.measures[measure], s);
  }
  for (Series& one : series) one.is_line = false;
  if (series.empty()) return drawing::Svg().finish(1, 1, "No measure has a value");
  return chart_of("All cases", {.label = "CPU seconds for a case", .logarithmic = true}, config.measures[measure],
                  std::move(series));
}

}  // namespace robustalign::experiment
