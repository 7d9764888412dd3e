#pragma once

#include <robustalign/robust/detail/move_curves.hpp>

namespace robustalign::detail {

/// Positions [from, to] of the interval, over which one curve is the highest at one corner of the set.
struct Reign {
  std::size_t curve = 0;
  double from = 0;
  double to = 0;
  std::size_t corner = 0;
};

/// The upper envelope of distinct curves, in order of corner and position. Changes are placed to about 1e-10.
std::vector<Reign> upper_envelope(const CurveList& curves, const MoveCurves& moves);

/// The most by which each curve falls below the envelope, in units of fixed point.
std::vector<double> regrets(const CurveList& curves, std::span<const Reign> envelope, const MoveCurves& moves);

}  // namespace robustalign::detail
