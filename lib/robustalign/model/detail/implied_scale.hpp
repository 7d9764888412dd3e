#pragma once

#include <optional>
#include <span>
#include <vector>

namespace robustalign::detail {

/// What makes a table one of log odds: with these, every row of odds has mean 1.
struct ImpliedScale {
  double units_per_nat = 1;
  std::vector<double> frequencies;
};

/// The method of Yu, Wootton and Altschul (2003), for the square table of the plain residues.
/// Nothing if no positive frequencies fit.
std::optional<ImpliedScale> implied_scale(std::span<const double> scores, int size);

/// The scale at which the odds have mean 1 over equally frequent residues, or 1 if there is none.
double uniform_scale(std::span<const double> scores);

}  // namespace robustalign::detail
