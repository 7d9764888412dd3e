#pragma once

#include <robustalign/experiment/summary.hpp>

namespace robustalign::experiment {

/// Writes results.tsv, timings.tsv, summary.tsv, tests.tsv and comparisons.tsv; and differences.tsv, if a measure
/// compares the settings.
void write_tables(const std::filesystem::path& folder, const Plan& plan, const Outcomes& outcomes,
                  std::span<const GroupSummary> groups);

}  // namespace robustalign::experiment
