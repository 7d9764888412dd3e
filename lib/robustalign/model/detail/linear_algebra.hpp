#pragma once

#include <array>
#include <span>
#include <vector>

// The only user of Eigen. Matrices are square and row-major.
namespace robustalign::detail {

/// A symmetric matrix as V diag(values) V^T, with values increasing.
struct Spectrum {
  std::vector<double> values;
  std::vector<double> vectors;

  /// V diag(replacements) V^T: a function of the matrix, given its values at the eigenvalues.
  std::vector<double> with_values(std::span<const double> replacements) const;
};

Spectrum decompose_symmetric(std::span<const double> matrix, int size);

/// The unit eigenvector of the greatest eigenvalue. It allocates nothing, since a superposition calls it often.
std::array<double, 4> leading_eigenvector(const std::array<double, 16>& symmetric);

/// The x for which each row of matrix * x is 1. It is not finite if the matrix is singular.
std::vector<double> solve_for_ones(std::span<const double> matrix, int size);

}  // namespace robustalign::detail
