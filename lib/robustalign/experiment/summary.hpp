#pragma once

#include <robustalign/evaluate/detail/statistics.hpp>
#include <robustalign/experiment/journal.hpp>

namespace robustalign::experiment {

/// One measure within one group of cases.
struct MeasureSummary {
  struct Cell {
    /// Those that have a value.
    std::size_t cases = 0;
    detail::MeanEstimate estimate;
  };
  /// On the cases that have a value for both.
  struct Comparison {
    std::size_t setting = 0;
    std::size_t cases = 0;
    double mean_difference = 0;
    detail::TestResult wilcoxon;
    detail::TestResult friedman;
    /// Wilcoxon's, by Holm's correction over all groups and settings of this measure.
    double corrected_p = 1;
  };

  /// By setting.
  std::vector<Cell> cells;
  /// The config's choice if that has a value, or else the first that has; each other one is compared with it.
  std::size_t baseline = 0;
  std::vector<Comparison> comparisons;
  /// By its mean, among those that have a value for the most cases. Nothing if neither more nor less is better.
  std::optional<std::size_t> best;
  /// Across all those settings, on the cases that have a value for all; none if they are too few.
  std::size_t friedman_cases = 0;
  detail::TestResult friedman;
};

struct GroupSummary {
  std::string name;
  /// Indices into Plan::cases().
  std::vector<std::size_t> cases;
  /// In the order of the config's.
  std::vector<MeasureSummary> measures;
};

/// "all" first, then the groups, then the same within each subset. Every row has its outcome.
std::vector<GroupSummary> summarise(const Plan& plan, const Outcomes& outcomes, int threads);

}  // namespace robustalign::experiment
