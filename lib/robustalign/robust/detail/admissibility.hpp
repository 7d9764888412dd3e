#pragma once

#include <robustalign/robust/detail/envelope.hpp>
#include <robustalign/robust/detail/patch.hpp>
#include <robustalign/robust/detail/search.hpp>

namespace robustalign::detail {

/// For each class, whether it is within `tie` of the best under some scoring of the set, inside its box too. Throws
/// LimitError if the steps run out.
std::vector<bool> admissible_classes(const CurveList& classes, std::span<const Reign> envelope, double tie,
                                     Search& search);

}  // namespace robustalign::detail
