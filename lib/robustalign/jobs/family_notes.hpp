#pragma once

#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::jobs {

/// What a user should know of a family: its strangers, its strands and its reading frames. `assessed` if its rows were
/// given as they are.
std::vector<std::string> notes_on(const FamilyAlignment& alignment, bool assessed);

}  // namespace robustalign::jobs
