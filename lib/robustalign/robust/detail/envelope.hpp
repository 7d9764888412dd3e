#pragma once

#include <robustalign/robust/detail/curve.hpp>

namespace robustalign::detail {

/// Positions [from, to] of the interval, over which one curve is the highest.
struct Reign {
  std::size_t curve = 0;
  double from = 0;
  double to = 0;
};

/// The upper envelope of distinct curves, in order of position. Changes are placed to about 1e-10.
std::vector<Reign> upper_envelope(const CurveList& curves);

/// The most by which each curve falls below the envelope, in steps of fixed point.
std::vector<double> regrets(const CurveList& curves, std::span<const Reign> envelope);

}  // namespace robustalign::detail
