#pragma once

#include <robustalign/report/pair_view.hpp>

namespace robustalign::report {

/// The paths of a superposed pair, of its script for PyMOL, and of that for ChimeraX.
/// Throws OptionError unless `path` names a PDB or mmCIF file that a script can name.
std::array<std::string, 3> superposed_paths(const std::string& path);

/// Writes those three. The first protein is chain A and the second chain B. A residue's B-factor is the confidence of
/// its pair in the likeliest alignment, or 0. Throws InputError if the view has no superposition.
void write_superposed(const PairView& view, const std::string& path);

}  // namespace robustalign::report
