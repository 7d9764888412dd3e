#pragma once

#include <robustalign/msa/detail/backbone/library.hpp>

namespace robustalign::detail {

/// How many residues are done together, one to a SIMD lane. Narrower vectors take several turns.
inline constexpr int kLinkLanes = 16;

/// For each link of vias[k] to a residue from `first_target` on, and in each lane:
///
///   sums[link.residue][lane] += shares[k][lane] * link.probability
///
/// Both arrays are aligned for any vector.
void add_link_sums(const Library& library, std::span<const int> vias, const float* shares, int first_target,
                   float* sums);

}  // namespace robustalign::detail
