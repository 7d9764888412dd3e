#include <robustalign/experiment/tables.hpp>

#include <robustalign/experiment/stability.hpp>
#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/report/format.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign::experiment {
namespace {

std::string number_cell(double value) {
  return std::isnan(value) ? "NA" : fmt::format("{:.10g}", value);
}

/// Collects rows, and writes them in large pieces.
class TableFile {
 public:
  TableFile(const std::filesystem::path& path, const std::string& columns)
      : file_(path.string()), waiting_(columns + '\n') {}

  void add(std::string_view row) {
    if (waiting_.append(row).append("\n").size() > 1 << 16) file_.write(std::exchange(waiting_, ""));
  }
  void commit() {
    file_.write(waiting_);
    file_.commit();
  }

 private:
  detail::OutputFile file_;
  std::string waiting_;
};

/// The method, and a cell for each swept option.
std::string setting_cells(const Config& config, const Setting& setting) {
  std::string cells = report::tsv_cell(setting.method);
  for (const std::string& option : config.swept) {
    const auto found = std::ranges::find(setting.swept, option, &OptionValue::name);
    const std::string value = found != setting.swept.end() ? found->value : "";
    cells += '\t' + (value.empty() ? "NA" : detail::to_number(value) ? value : report::tsv_cell(value));
  }
  return cells;
}

std::string label_cell(const Config& config, std::size_t setting) {
  return report::tsv_cell(config.settings[setting].label());
}

/// The data set and the case.
std::string case_cells(const Config& config, const Plan::Entry& entry) {
  return report::tsv_cell(config.data[entry.data_set].name) + '\t' + report::tsv_cell(entry.name);
}

std::string setting_columns(const Config& config) {
  return config.swept.empty() ? "method" : "method\t" + detail::join(config.swept, "\t");
}

void write_rows(const std::filesystem::path& folder, const Plan& plan, const Outcomes& outcomes) {
  const Config& config = plan.config();
  TableFile results(folder / "results.tsv",
                    fmt::format("data\tcase\t{}\t{}\tstatus\t{}", detail::join(property_names(), "\t"),
                                setting_columns(config), detail::join(names_of(config.measures), "\t")));
  TableFile timings(folder / "timings.tsv",
                    fmt::format("data\tcase\t{}\tcpu_seconds\tremark", setting_columns(config)));
  std::size_t row = 0;
  for (const Plan::Entry& entry : plan.cases()) {
    const std::string names = case_cells(config, entry);
    std::string properties;
    for (const double value : entry.properties) properties += '\t' + number_cell(value);
    for (const Setting& setting : config.settings) {
      const Outcome& outcome = outcomes[row++].value();
      const std::string cells = setting_cells(config, setting);
      std::string line = fmt::format("{}{}\t{}\t{}", names, properties, cells, report::tsv_cell(outcome.status));
      for (const double value : std::span(outcome.values).first(config.measures.size()))
        line += '\t' + number_cell(value);
      results.add(line);
      timings.add(
          fmt::format("{}\t{}\t{:.6f}\t{}", names, cells, outcome.cpu_seconds, report::tsv_cell(outcome.remark)));
    }
  }
  timings.commit();
  results.commit();
}

void write_summaries(const std::filesystem::path& folder, const Config& config, std::span<const GroupSummary> groups) {
  TableFile means(folder / "summary.tsv",
                  fmt::format("group\t{}\tmeasure\tcases\tmean\tlow\thigh", setting_columns(config)));
  TableFile tests(folder / "tests.tsv",
                  "group\tmeasure\ttest\tsetting\tbaseline\tcases\tmean_difference\tstatistic\tp");
  for (const GroupSummary& group : groups) {
    const std::string name = report::tsv_cell(group.name);
    for (std::size_t m = 0; m < config.measures.size(); ++m) {
      const MeasureSummary& summary = group.measures[m];
      for (std::size_t s = 0; s < summary.cells.size(); ++s) {
        const auto& [cases, estimate] = summary.cells[s];
        if (cases == 0) continue;
        means.add(fmt::format("{}\t{}\t{}\t{}\t{:.8g}\t{:.8g}\t{:.8g}", name, setting_cells(config, config.settings[s]),
                              config.measures[m].name, cases, estimate.mean, estimate.low, estimate.high));
      }
      const auto add_test = [&](std::string_view test, const std::string& settings, std::size_t cases,
                                double difference, detail::TestResult result) {
        tests.add(fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{:.8g}\t{:.8g}", name, config.measures[m].name, test, settings,
                              cases, number_cell(difference), result.statistic, result.p));
      };
      if (summary.friedman_cases > 0) add_test("friedman", "all\tNA", summary.friedman_cases, NAN, summary.friedman);
      for (const MeasureSummary::Comparison& pair : summary.comparisons) {
        const std::string both = label_cell(config, pair.setting) + '\t' + label_cell(config, summary.baseline);
        add_test("friedman", both, pair.cases, pair.mean_difference, pair.friedman);
        add_test("wilcoxon", both, pair.cases, pair.mean_difference, pair.wilcoxon);
      }
    }
  }
  means.commit();
  tests.commit();
}

void write_comparisons(const std::filesystem::path& folder, const Config& config,
                       std::span<const GroupSummary> groups) {
  TableFile table(folder / "comparisons.tsv",
                  "group\tmeasure\tsetting\tbaseline\tcases\tmean_difference\tp\tp_holm\tbest");
  for (const GroupSummary& group : groups) {
    for (std::size_t m = 0; m < config.measures.size(); ++m) {
      const MeasureSummary& summary = group.measures[m];
      for (const MeasureSummary::Comparison& pair : summary.comparisons) {
        table.add(fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{:.8g}\t{:.8g}\t{}", report::tsv_cell(group.name),
                              config.measures[m].name, label_cell(config, pair.setting),
                              label_cell(config, summary.baseline), pair.cases, number_cell(pair.mean_difference),
                              pair.wilcoxon.p, pair.corrected_p, summary.best == pair.setting));
      }
    }
  }
  table.commit();
}

/// The stretches of residues at which the settings part: from 1, with both ends included.
void write_differences(const std::filesystem::path& folder, const Plan& plan, const Outcomes& outcomes) {
  TableFile table(folder / "differences.tsv", "data\tcase\tsequence\tfirst\tlast");
  for (std::size_t number = 0; number < plan.cases().size(); ++number) {
    const std::string names = case_cells(plan.config(), plan.cases()[number]);
    for (const auto& [name, shares] : steadiness_of(plan, outcomes, number)) {
      const auto parts = [](float share) { return share <= kParting; };
      for (auto first = shares.begin(); (first = std::find_if(first, shares.end(), parts)) != shares.end();) {
        const auto end = std::find_if_not(first, shares.end(), parts);
        table.add(fmt::format("{}\t{}\t{}\t{}", names, report::tsv_cell(name), first - shares.begin() + 1,
                              end - shares.begin()));
        first = end;
      }
    }
  }
  table.commit();
}

}  // namespace

void write_tables(const std::filesystem::path& folder, const Plan& plan, const Outcomes& outcomes,
                  std::span<const GroupSummary> groups) {
  write_summaries(folder, plan.config(), groups);
  write_comparisons(folder, plan.config(), groups);
  if (plan.config().compares_settings()) write_differences(folder, plan, outcomes);
  write_rows(folder, plan, outcomes);
}

}  // namespace robustalign::experiment
