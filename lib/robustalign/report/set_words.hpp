#pragma once

#include <robustalign/report/format.hpp>
#include <robustalign/robust/maximal_set.hpp>

// A set of scorings, and its parts, in words.
namespace robustalign::report {

/// The opening penalty at the two ends of the range.
Setting gap_open_over(const GapModel& gaps, PamRange range);
/// Without the alphabet and the mode. `is_auto` is said of the range.
Settings settings_of(const ScoringSet& set, bool is_auto);

/// Whether more is in doubt than one model's distance.
bool doubts_more_than_distance(const MaximalSet& set);

/// What the set's alignments are called, such as "maximal".
std::string_view kind_of(const MaximalSet& set);
/// Such as "wag, gap open 16, extend 0.8".
std::string describe(const SetCorner& corner);
/// Such as "120 to 180.5 and 230 to 250".
std::string describe(std::span<const PamRange> ranges);
/// Such as "dayhoff at PAM 120 to 180; wag and lg with gap open 16".
std::string describe(std::span<const Win> wins, const MaximalSet& set);
/// Those of "distance", "model" and "gaps" that hold.
std::vector<std::string> names_of(const RegionCauses& causes);

}  // namespace robustalign::report
