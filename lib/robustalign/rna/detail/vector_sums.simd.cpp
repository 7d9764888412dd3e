// The vector twin of add_terms() for wide numbers.
#include <robustalign/rna/detail/vector_sums.hpp>

#include <robustalign/support/detail/vector_target.hpp>

#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/rna/detail/vector_sums.simd.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Sums elements [first, end), of which there are whole vectors, and returns where it stopped. A few
/// terms at a time keep the sum in a register and the reads in order.
template <class Tag>
HWY_INLINE int add_whole_vectors(Tag d, double* sums, int first, int end, std::span<const Term<double>> terms) {
  const int lanes = static_cast<int>(hn::Lanes(d));
  const int stop = end - (end - first) % lanes;
  constexpr std::size_t kTermsAtOnce = 8;
  for (std::size_t next = 0; next < terms.size() && first < stop; next += kTermsAtOnce) {
    const auto some = terms.subspan(next, HWY_MIN(kTermsAtOnce, terms.size() - next));
    for (int k = first; k < stop; k += lanes) {
      auto sum = hn::LoadU(d, sums + k);
      for (const Term<double>& term : some) {
        const auto x = hn::LoadU(d, term.x + k);
        sum = hn::MulAdd(hn::Set(d, term.factor), term.y != nullptr ? hn::Mul(x, hn::LoadU(d, term.y + k)) : x, sum);
      }
      hn::StoreU(sum, d, sums + k);
    }
  }
  return stop;
}

void sum_terms(double* sums, int count, std::span<const Term<double>> terms) {
  int done = add_whole_vectors(hn::ScalableTag<double>(), sums, 0, count, terms);
  done = add_whole_vectors(hn::CappedTag<double, 2>(), sums, done, count, terms);
  add_whole_vectors(hn::CappedTag<double, 1>(), sums, done, count, terms);
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace robustalign::detail {

void add_terms(double* sums, int count, std::span<const Term<double>> terms) {
  ROBUSTALIGN_KERNEL(sum_terms)(sums, count, terms);
}

}  // namespace robustalign::detail
#endif
