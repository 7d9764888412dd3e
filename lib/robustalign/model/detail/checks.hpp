#pragma once

#include <robustalign/model/scoring.hpp>

namespace robustalign::detail {

/// Scores and gap penalties stay within this size, which keeps every sum within fixed-point range.
inline constexpr double kLargestScore = 1e6;

/// By how much the default cost of opening a gap falls when the distance grows tenfold.
inline constexpr double kDarwinOpenPerDecade = 7.434;

/// The default gap penalties of a fixed matrix.
inline constexpr double kTableOpen = 11;
inline constexpr double kTableExtend = 1;

/// Both throw OptionError.
void check(Pam distance);
void check(PamRange range);

}  // namespace robustalign::detail
