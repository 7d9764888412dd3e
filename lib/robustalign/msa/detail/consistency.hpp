#pragma once

#include <robustalign/msa/detail/library.hpp>

namespace robustalign::detail {

/// One round of ProbCons's transformation, with a weight for each sequence:
///
///   P(xy) <- [(w_x + w_y) P(xy) + sum over z of w_z P(xz) P(zy)] / sum of w
///
/// on the cells already present, dropping those that fall below the cutoff. The library holds all pairs, and
/// the result has a list for each.
std::vector<Matches> more_consistent(const Library& library, std::span<const float> weights, double cutoff,
                                     int threads);

}  // namespace robustalign::detail
