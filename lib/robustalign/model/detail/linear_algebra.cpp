#include <robustalign/model/detail/linear_algebra.hpp>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace robustalign::detail {
namespace {

using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::MatrixXd to_eigen(std::span<const double> matrix, int size) {
  return Eigen::Map<const RowMajor>(matrix.data(), size, size);
}

std::vector<double> from_eigen(const RowMajor& matrix) {
  return {matrix.data(), matrix.data() + matrix.size()};
}

}  // namespace

std::vector<double> Spectrum::with_values(std::span<const double> replacements) const {
  const std::size_t size = values.size();
  std::vector<double> matrix(size * size);
  for (std::size_t a = 0; a < size; ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      double sum = 0;
      for (std::size_t k = 0; k < size; ++k) sum += vectors[a * size + k] * vectors[b * size + k] * replacements[k];
      matrix[a * size + b] = matrix[b * size + a] = sum;
    }
  }
  return matrix;
}

Spectrum decompose_symmetric(std::span<const double> matrix, int size) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(to_eigen(matrix, size));
  const double* values = solver.eigenvalues().data();
  return {{values, values + size}, from_eigen(solver.eigenvectors())};
}

std::array<double, 4> leading_eigenvector(const std::array<double, 16>& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix4d> solver(Eigen::Matrix4d(symmetric.data()));
  const auto vector = solver.eigenvectors().col(3);
  return {vector[0], vector[1], vector[2], vector[3]};
}

std::vector<double> solve_for_ones(std::span<const double> matrix, int size) {
  const Eigen::VectorXd x = to_eigen(matrix, size).partialPivLu().solve(Eigen::VectorXd::Ones(size));
  return {x.data(), x.data() + size};
}

}  // namespace robustalign::detail
