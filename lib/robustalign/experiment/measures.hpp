#pragma once

#include <string>
#include <string_view>

namespace robustalign::experiment {

/// For headings and axes.
std::string title_of(std::string_view measure);
/// 1 if more is better, -1 if less is, and otherwise 0.
int direction_of(std::string_view measure);
bool needs_reference(std::string_view measure);
/// Whether it comes from comparing a case's settings with each other.
bool compares_settings(std::string_view measure);

}  // namespace robustalign::experiment
