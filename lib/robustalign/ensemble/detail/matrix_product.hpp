#pragma once

namespace robustalign::detail {

/// Matrices have whole blocks of this many rows, and of this many columns.
inline constexpr int kBlockRows = 4;
inline constexpr int kBlockColumns = 16;

constexpr int whole_blocks(int count, int block) {
  return (count + block - 1) / block * block;
}

/// Row-major and dense: left is rows x depth, right is depth x columns.
struct MatrixProduct {
  const float* left;
  const float* right;
  float* sums;
  int rows;
  int depth;
  int columns;
};

/// sums += left * right. Eigen would use only the instructions that every processor has.
void multiply_add(const MatrixProduct& product);

}  // namespace robustalign::detail
