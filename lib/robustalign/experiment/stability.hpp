#pragma once

#include <robustalign/experiment/journal.hpp>

// How much a case's alignment changes with the setting. It needs no reference.
namespace robustalign::experiment {

/// For the journal. A sequence is its runs of neighbouring columns, as "first+length" with columns from 0, and ends in
/// ';'. A run of residues in no column has first = -1. So {0, 1, -1, 5} is "0+2,-1+1,5+1;".
std::string placement_text(const Placement& placement);

/// Where one sequence is aligned in the same way by all settings.
struct Steadiness {
  std::string name;
  /// For each residue: the partners that all settings give it, over the most that one does; 1 if none gives any.
  std::vector<float> shares;
};

/// At this share or below, the settings part.
inline constexpr float kParting = 0.5F;

/// Fills in the measures that compare settings, for every case.
void compare_settings(const Plan& plan, Outcomes& outcomes, int threads);

/// By sequence. Empty unless two settings gave an alignment.
std::vector<Steadiness> steadiness_of(const Plan& plan, const Outcomes& outcomes, std::size_t number);

}  // namespace robustalign::experiment
