#pragma once

#include <robustalign/support/detail/wide.hpp>

#include <span>

namespace robustalign::detail {

/// factor * x[k], or factor * x[k] * y[k] if there is a y.
template <class Real>
struct Term {
  Real factor;
  const Real* x;
  const Real* y = nullptr;
};

/// Adds every term to sums[k], for k below `count`.
void add_terms(double* sums, int count, std::span<const Term<double>> terms);

inline void add_terms(Wide* sums, int count, std::span<const Term<Wide>> terms) {
  for (const Term<Wide>& term : terms) {
    for (int k = 0; k < count; ++k) sums[k] += term.factor * (term.y != nullptr ? term.x[k] * term.y[k] : term.x[k]);
  }
}

}  // namespace robustalign::detail
