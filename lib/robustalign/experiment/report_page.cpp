#include <robustalign/experiment/report_page.hpp>

#include <robustalign/drawing/page.hpp>
#include <robustalign/drawing/svg.hpp>
#include <robustalign/experiment/charts.hpp>
#include <robustalign/report/format.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::experiment {
namespace {

using drawing::section;

constexpr std::size_t kMostGroups = 40;
constexpr std::size_t kMostTableRows = 200;
constexpr std::size_t kMostCasesDrawn = 12;

std::string means_table(const Config& config, std::span<const GroupSummary> groups, std::size_t measure) {
  std::string html = "<div class=\"scroll\"><table>\n<tr><th>Setting";
  for (const GroupSummary& group : groups)
    html += fmt::format("<th>{} <small>({})</small>", drawing::escape_markup(group.name), group.cases.size());
  for (std::size_t s = 0; s < std::min(config.settings.size(), kMostTableRows); ++s) {
    if (groups[0].measures[measure].cells[s].cases == 0) continue;
    html += "\n<tr><td>" + drawing::escape_markup(config.settings[s].label());
    const MeasureSummary& overall = groups[0].measures[measure];
    if (s == overall.baseline && (!overall.comparisons.empty() || config.baseline == s))
      html += " <small>baseline</small>";
    for (const GroupSummary& group : groups) {
      const MeasureSummary& summary = group.measures[measure];
      const auto& [cases, estimate] = summary.cells[s];
      const auto compared = std::ranges::find(summary.comparisons, s, &MeasureSummary::Comparison::setting);
      html += cases == 0          ? "<td>"
              : summary.best == s ? fmt::format("<td class=best><b>{:.4g}</b> best", estimate.mean)
                                  : fmt::format("<td>{:.4g}", estimate.mean);
      if (cases > 1) html += fmt::format(" <small>{:.3g} to {:.3g}</small>", estimate.low, estimate.high);
      if (cases > 0 && cases < group.cases.size()) html += fmt::format(" <small>({})</small>", cases);
      if (compared != summary.comparisons.end()) html += fmt::format(" <small>p={:.2g}</small>", compared->corrected_p);
    }
  }
  return html + "\n</table></div>\n";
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

/// What all settings keep is one figure, and not one for each.
bool is_of_all_settings(const Measure& measure) {
  return measure.needs == Needs::all_settings;
}

std::string stability_section(const Plan& plan, const Outcomes& outcomes, const GroupSummary& all) {
  const Config& config = plan.config();
  std::string body;
  for (std::size_t k = 0; k < config.measures.size(); ++k) {
    if (!is_of_all_settings(config.measures[k])) continue;
    const auto& [cases, estimate] = all.measures[k].cells[config.baseline_for(measure::kAgreement)];
    if (cases > 0)
      body += drawing::paragraph(
          fmt::format("{}: {:.1f}% of the baseline's.", config.measures[k].title, 100 * estimate.mean));
  }
  for (std::size_t number = 0; number < std::min(plan.cases().size(), kMostCasesDrawn); ++number)
    body += steadiness_chart(plan, outcomes, number);
  return section(
      "Where the settings part",
      fmt::format(
          "By position in each sequence{}. differences.tsv lists the stretches.",
          plan.cases().size() > kMostCasesDrawn ? fmt::format(", for the first {} cases", kMostCasesDrawn) : ""),
      body);
}

}  // namespace

std::string report_page(const Plan& plan, const Outcomes& outcomes, std::span<const GroupSummary> groups) {
  const Config& config = plan.config();
  groups = groups.first(std::min(groups.size(), kMostGroups));
  std::string opening = drawing::paragraph(fmt::format(
      "{} at {}. Means have 95% bootstrap intervals, and the best is framed. p is Wilcoxon's, against the "
      "baseline, with Holm's correction for all tests of that measure. The tables beside this page hold every figure.",
      report::counted(plan.cases().size(), "case", "cases"),
      report::counted(config.settings.size(), "setting", "settings")));
  for (const std::string& note : plan.notes()) opening += drawing::paragraph("Note: " + note + ".");
  std::string html = drawing::page_head(config.title) +
                     section(config.title, config.description, opening + failures_of(config, outcomes));
  if (config.compares_settings()) html += stability_section(plan, outcomes, groups[0]);
  for (const auto& [x, y] : config.curves) {
    html +=
        section(config.measures[y].title, "Against another measure: means over all cases, joined by straight lines.",
                curve_chart(config, groups[0], x, y));
  }
  for (std::size_t measure = 0; measure < config.measures.size(); ++measure) {
    if (is_of_all_settings(config.measures[measure])) continue;
    const MeasureSummary& overall = groups[0].measures[measure];
    const std::string test = overall.friedman_cases > 0
                                 ? fmt::format(" Friedman's test across the settings: p = {:.2g}, on {} cases.",
                                               overall.friedman.p, overall.friedman_cases)
                                 : "";
    html += section(config.measures[measure].title,
                    fmt::format("The tables call it \"{}\".{}", config.measures[measure].name, test),
                    measure_charts(config, groups, measure) + means_table(config, groups, measure));
  }
  html += section("Time against accuracy",
                  "From timings.tsv. Times differ from run to run, so the picture is a file of its own.",
                  fmt::format("<img src=\"{0}\" alt=\"{0}, beside this page\">\n", kTimesPicture));
  return html + drawing::page_tail();
}

}  // namespace robustalign::experiment
