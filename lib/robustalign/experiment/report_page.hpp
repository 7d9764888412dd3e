#pragma once

#include <robustalign/experiment/summary.hpp>

namespace robustalign::experiment {

/// A page with the summary as plots and tables.
std::string report_page(const Plan& plan, const Outcomes& outcomes, std::span<const GroupSummary> groups);

}  // namespace robustalign::experiment
