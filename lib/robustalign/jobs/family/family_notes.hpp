#pragma once

#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::jobs {

/// What a user should know of a family: its strangers, its strands, its reading frames, and what the options left
/// alone.
std::vector<std::string> notes_on(const FamilyAlignment& alignment, const MsaOptions& options);

/// For an alignment that has conflicts.
std::string conflict_note(const FamilyAlignment& alignment);

}  // namespace robustalign::jobs
