#pragma once

#include <robustalign/experiment/summary.hpp>

// The pictures of an experiment's report, as markup. Measures are given as indices into Config::measures.
namespace robustalign::experiment {

/// A panel for each group, all on one scale: lines for one swept option, and heat maps for two or more. With no sweep,
/// one chart of all groups.
std::string measure_charts(const Config& config, std::span<const GroupSummary> groups, std::size_t measure);

/// Each method's means of measure y against those of measure x, and a table of all at the first setting's x.
std::string curve_chart(const Config& config, const GroupSummary& all, std::size_t x, std::size_t y);

/// A strip for each sequence of a case, dark where the settings part.
std::string steadiness_chart(const Plan& plan, const Outcomes& outcomes, std::size_t number);

/// Times differ between runs, so this has a file of its own, and the report keeps its bytes.
inline constexpr std::string_view kTimesPicture = "timings.svg";
/// The first measure of accuracy, against CPU time.
std::string times_picture(const Plan& plan, const Outcomes& outcomes, const GroupSummary& all);

}  // namespace robustalign::experiment
