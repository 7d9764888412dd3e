#include <robustalign/robust/detail/kappa_surface.hpp>

#include <numeric>

namespace robustalign::detail {
namespace {

/// [coefficient in kappa][coefficient in t]
using Surface = std::vector<std::array<double, kCoefficients>>;

/// The first and last rows are the edges of the surface, and it lies above the lowest row.
bool surface_stays_above(Surface right, double level, int depth = 24) {
  const auto is_above = [&](const auto& row) { return stays_above(row, level); };
  if (!is_above(right.front()) || !is_above(right.back())) return false;
  if (std::ranges::all_of(right, is_above)) return true;
  if (depth == 0) return false;
  Surface left;
  for (std::size_t rows = right.size(); rows > 0; --rows) {
    left.push_back(right[0]);
    for (std::size_t k = 0; k + 1 < rows; ++k) {
      for (int c = 0; c < kCoefficients; ++c) right[k][c] = (right[k][c] + right[k + 1][c]) / 2;
    }
  }
  return surface_stays_above(std::move(left), level, depth - 1) &&
         surface_stays_above(std::move(right), level, depth - 1);
}

}  // namespace

double KappaSurface::value(std::span<const double> at_nodes, double u) const {
  const std::vector<double> basis = bernstein_basis(nodes_, u);
  return std::inner_product(basis.begin(), basis.end(), interpolator_(at_nodes).begin(), 0.0);
}

bool KappaSurface::exceeds(ConstCurve a, ConstCurve b, std::int64_t margin) const {
  const std::size_t pieces = a.size() / nodes_;
  std::vector<double> lead(nodes_);
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    Surface surface(nodes_);
    for (int c = 0; c < kCoefficients; ++c) {
      for (int node = 0; node < nodes_; ++node) {
        const std::size_t at = node * pieces + piece;
        lead[node] = static_cast<double>(a[at].coefficients[c] - b[at].coefficients[c]);
      }
      const std::vector<double> column = interpolator_(lead);
      for (int node = 0; node < nodes_; ++node) surface[node][c] = column[node];
    }
    if (!surface_stays_above(std::move(surface), static_cast<double>(margin))) return false;
  }
  return true;
}

}  // namespace robustalign::detail
