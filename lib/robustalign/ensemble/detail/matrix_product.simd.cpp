#include <robustalign/ensemble/detail/matrix_product.hpp>

#include <robustalign/support/detail/vector_target.hpp>

#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/ensemble/detail/matrix_product.simd.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Keeps kBlockRows by kVectors sums in registers, so that each number that is loaded serves several products.
template <int kVectors>
HWY_INLINE void multiply_block(const MatrixProduct& product, std::ptrdiff_t row, int column) {
  const hn::CappedTag<float, kBlockColumns> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const float* const left = product.left + row * product.depth;
  float* const out = product.sums + row * product.columns + column;
  hn::Vec<decltype(d)> sums[kBlockRows * kVectors];  // NOLINT(modernize-avoid-c-arrays): std::array drops attributes
  HWY_UNROLL(16)
  for (int k = 0; k < kBlockRows * kVectors; ++k)
    sums[k] = hn::LoadU(d, out + k / kVectors * product.columns + k % kVectors * lanes);
  const float* right = product.right + column;
  for (int inner = 0; inner < product.depth; ++inner, right += product.columns) {
    HWY_UNROLL(16)
    for (int k = 0; k < kBlockRows * kVectors; ++k) {
      sums[k] = hn::MulAdd(hn::Set(d, left[k / kVectors * product.depth + inner]),
                           hn::LoadU(d, right + k % kVectors * lanes), sums[k]);
    }
  }
  HWY_UNROLL(16)
  for (int k = 0; k < kBlockRows * kVectors; ++k)
    hn::StoreU(sums[k], d, out + k / kVectors * product.columns + k % kVectors * lanes);
}

void matrix_product(const MatrixProduct& given) {
  const MatrixProduct product = given;  // a copy, which the stores cannot alias
  const int lanes = static_cast<int>(hn::Lanes(hn::CappedTag<float, kBlockColumns>()));
  for (int row = 0; row < product.rows; row += kBlockRows) {
    int column = 0;
    if constexpr (HWY_TARGET <= HWY_AVX3 && HWY_ARCH_X86) {  // it has twice the registers
      for (; column + 4 * lanes <= product.columns; column += 4 * lanes) multiply_block<4>(product, row, column);
    }
    for (; column + 2 * lanes <= product.columns; column += 2 * lanes) multiply_block<2>(product, row, column);
    if (column < product.columns) multiply_block<1>(product, row, column);
  }
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
void robustalign::detail::multiply_add(const MatrixProduct& product) {
  ROBUSTALIGN_KERNEL(matrix_product)(product);
}
#endif
