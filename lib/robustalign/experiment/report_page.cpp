#include <robustalign/experiment/report_page.hpp>

#include <robustalign/drawing/chart.hpp>
#include <robustalign/drawing/page.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace robustalign::experiment {
namespace {

using drawing::escape_markup;
using drawing::Series;

// Past these, a page cannot be read; the tables beside it hold everything.
constexpr std::size_t kMostPanels = 8;
constexpr std::size_t kMostSeries = 14;
constexpr std::size_t kMostGroups = 40;
constexpr std::size_t kMostTableRows = 200;

Series& series_named(std::vector<Series>& all, const std::string& label) {
  const auto found = std::ranges::find(all, label, &Series::label);
  return found != all.end() ? *found : all.emplace_back(Series{label});
}

void add_mark(std::vector<Series>& all, const std::string& label, double x, const MeasureSummary::Cell& cell) {
  if (cell.cases > 0)
    series_named(all, label).marks.push_back({x, cell.estimate.mean, cell.estimate.low, cell.estimate.high});
}

std::string chart_of(const std::string& title, drawing::Axis x, const std::string& measure,
                     std::vector<Series> series) {
  if (series.empty()) return "";
  series.resize(std::min(series.size(), kMostSeries));
  return drawing::chart(title, std::move(x), {.label = measure}, series);
}

/// Against the first swept option. A method that does not sweep it is level all the way.
std::string sweep_chart(const Config& config, const GroupSummary& group, std::size_t measure) {
  const std::string& option = config.swept.front();
  std::vector<std::string> values;
  for (const Setting& setting : config.settings) {
    const std::string value = setting.swept_value(option);
    if (!value.empty() && std::ranges::count(values, value) == 0) values.push_back(value);
  }
  const bool numeric =
      std::ranges::all_of(values, [](const std::string& value) { return detail::to_number(value).has_value(); });
  std::vector<Series> series;
  for (std::size_t s = 0; s < config.settings.size(); ++s) {
    const std::string own = config.settings[s].swept_value(option);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (own == values[k] || (own.empty() && (!numeric || k == 0 || k + 1 == values.size()))) {
        add_mark(series, config.settings[s].label(option),
                 numeric ? detail::to_number(values[k]).value() : static_cast<double>(k),
                 group.measures[measure].cells[s]);
      }
    }
  }
  for (Series& one : series) std::ranges::stable_sort(one.marks, {}, &Series::Mark::x);
  return chart_of(group.name, {.label = option, .names = numeric ? std::vector<std::string>{} : values},
                  config.measures[measure], std::move(series));
}

std::string group_chart(const Config& config, std::span<const GroupSummary> groups, std::size_t measure) {
  drawing::Axis x{.label = "group"};
  std::vector<Series> series;
  for (const GroupSummary& group : groups) {
    for (std::size_t s = 0; s < config.settings.size(); ++s) {
      add_mark(series, config.settings[s].label(), static_cast<double>(x.names.size()),
               group.measures[measure].cells[s]);
    }
    x.names.push_back(group.name);
  }
  return chart_of("By group", std::move(x), config.measures[measure], std::move(series));
}

std::string means_table(const Config& config, std::span<const GroupSummary> groups, std::size_t measure) {
  std::string html = "<div class=\"scroll\"><table>\n<tr><th>Setting";
  for (const GroupSummary& group : groups)
    html += fmt::format("<th>{} <small>({})</small>", escape_markup(group.name), group.cases.size());
  for (std::size_t s = 0; s < std::min(config.settings.size(), kMostTableRows); ++s) {
    if (groups[0].measures[measure].cells[s].cases == 0) continue;
    html += "\n<tr><td>" + escape_markup(config.settings[s].label());
    for (const GroupSummary& group : groups) {
      const MeasureSummary& summary = group.measures[measure];
      const auto& [cases, estimate] = summary.cells[s];
      const auto compared = std::ranges::find(summary.comparisons, s, &MeasureSummary::Comparison::setting);
      html += cases == 0 ? "<td>" : fmt::format("<td>{:.4g}", estimate.mean);
      if (cases > 1) html += fmt::format(" <small>{:.3g} to {:.3g}</small>", estimate.low, estimate.high);
      if (cases > 0 && cases < group.cases.size()) html += fmt::format(" <small>({})</small>", cases);
      if (compared != summary.comparisons.end()) html += fmt::format(" <small>p={:.2g}</small>", compared->wilcoxon.p);
    }
  }
  return html + "\n</table></div>\n";
}

/// Each method's means of one measure against those of another, and all at the first method's x.
std::string curve_section(const Config& config, const GroupSummary& all, const std::string& x, const std::string& y) {
  const auto cells = [&](const std::string& name) -> const auto& {
    return all.measures[std::ranges::find(config.measures, name) - config.measures.begin()].cells;
  };
  std::vector<Series> series;
  for (std::size_t s = 0; s < config.settings.size(); ++s) {
    if (cells(x)[s].cases > 0) add_mark(series, config.settings[s].method, cells(x)[s].estimate.mean, cells(y)[s]);
  }
  if (series.empty()) return "";
  const double wanted = series[0].marks[0].x;
  std::string table = fmt::format("<table>\n<tr><th>Method<th>{} at {} = {:.4g}", y, x, wanted);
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
  return drawing::section(y + " against " + x, "Means over all cases, joined by straight lines.",
                          chart_of("all", {.label = x}, y, std::move(series)) + table + "\n</table>\n");
}

std::string failures_of(const Config& config, const Outcomes& outcomes) {
  std::map<std::pair<std::string, std::string>, std::size_t> counts;
  for (std::size_t row = 0; row < outcomes.size(); ++row) {
    const std::string& status = outcomes[row].value().status;
    if (status != "ok")
      ++counts[{config.settings[row % config.settings.size()].method, status.substr(0, status.find(':'))}];
  }
  std::string html;
  for (const auto& [kind, count] : counts)
    html +=
        drawing::paragraph(fmt::format("Rows of {} with the status {}: {}. Means leave out the values that they lack.",
                                       kind.first, kind.second, count));
  return html;
}

}  // namespace

std::string report_page(const Plan& plan, const Outcomes& outcomes, std::span<const GroupSummary> groups) {
  const Config& config = plan.config();
  groups = groups.first(std::min(groups.size(), kMostGroups));
  std::string html = drawing::page_head(config.title);
  html += drawing::section(
      config.title, config.description,
      drawing::paragraph(fmt::format("{} cases at {} settings. Means have 95% bootstrap intervals; p is Wilcoxon's, "
                                     "against the table's first row, and not "
                                     "corrected for the number of tests. summary.tsv and tests.tsv hold every figure.",
                                     plan.cases().size(), config.settings.size())) +
          failures_of(config, outcomes));
  for (const auto& [x, y] : config.curves) html += curve_section(config, groups[0], x, y);
  for (std::size_t measure = 0; measure < config.measures.size(); ++measure) {
    std::string body;
    if (config.swept.empty()) {
      body = group_chart(config, groups, measure);
    } else {
      for (const GroupSummary& group : groups.first(std::min(groups.size(), kMostPanels)))
        body += sweep_chart(config, group, measure);
    }
    const MeasureSummary& overall = groups[0].measures[measure];
    const std::string test = overall.friedman_cases > 0
                                 ? fmt::format("Friedman's test across the settings: p = {:.2g}, on {} cases.",
                                               overall.friedman.p, overall.friedman_cases)
                                 : "";
    html += drawing::section(config.measures[measure], test, body + means_table(config, groups, measure));
  }
  return html + drawing::page_tail();
}

}  // namespace robustalign::experiment
