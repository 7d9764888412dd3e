#pragma once

#include <robustalign/support/detail/random.hpp>

#include <string>

namespace robustalign::detail {

/// Evenly among the sequences that have the same first letter and the same counts of neighbouring letters (Altschul and
/// Erickson 1985). An RNA's stacking depends on those, so such a shuffle folds about as well as chance can.
std::string shuffled_keeping_neighbours(const std::string& letters, Random& random);

}  // namespace robustalign::detail
