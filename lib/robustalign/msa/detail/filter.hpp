#pragma once

#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::detail {

/// filtered(), in place. Returns how many of the kept residues it masked.
std::ptrdiff_t apply_filter(FamilyAlignment& alignment, const Filter& filter);

}  // namespace robustalign::detail
