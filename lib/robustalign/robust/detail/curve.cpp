#include <robustalign/robust/detail/curve.hpp>

#include <robustalign/robust/detail/bernstein.hpp>

namespace robustalign::detail {

bool exceeds(ConstCurve a, ConstCurve b, std::int64_t margin) {
  // Most rivals fail at the end of some piece.
  for (std::size_t p = 1; p < a.size(); ++p) {
    if (a[p].coefficients.front() - b[p].coefficients.front() <= margin ||
        a[p - 1].coefficients.back() - b[p - 1].coefficients.back() <= margin)
      return false;
  }
  for (std::size_t p = 0; p < a.size(); ++p) {
    const auto lead = [&](int k) { return a[p].coefficients[k] - b[p].coefficients[k]; };
    // The OR is negative just if some coefficient leads by `margin` or less. Only then is subdivision needed.
    std::int64_t any_short = 0;
    for (int k = 0; k < kCoefficients; ++k) any_short |= lead(k) - margin - 1;
    if (any_short >= 0) continue;
    std::array<double, kCoefficients> difference;
    for (int k = 0; k < kCoefficients; ++k) difference[k] = static_cast<double>(lead(k));
    if (!stays_above(difference, static_cast<double>(margin))) return false;
  }
  return true;
}

}  // namespace robustalign::detail
