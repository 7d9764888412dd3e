#pragma once

#include <robustalign/msa/detail/profile.hpp>
#include <robustalign/msa/detail/recipe.hpp>

namespace robustalign::detail {

/// Fills the confidences. A residue's is its mean probability with the others of its column that it
/// was compared with, calibrated. The profile's rows are in the order of the sequences.
void add_confidence(Msa& msa, const Profile& profile, const Library& library, Recipe::Calibration calibration);

/// For each column of `profile`, whether `other` has a column of just the same residues.
std::vector<bool> shared_columns(const Profile& profile, const Profile& other);

}  // namespace robustalign::detail
