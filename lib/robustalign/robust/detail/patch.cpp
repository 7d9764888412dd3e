#include <robustalign/robust/detail/patch.hpp>

namespace robustalign::detail {

Patch::Patch(const MoveCurves& moves, ConstCurve curve, ConstCurve base, std::size_t corner, std::size_t piece)
    : rows_(moves.kappa_nodes(corner)) {
  std::vector<double> at_nodes(rows_.size());
  for (int c = 0; c < kCoefficients; ++c) {
    for (std::size_t node = 0; node < rows_.size(); ++node) {
      const std::size_t at = (corner + node) * moves.corner_pieces() + piece;
      at_nodes[node] = static_cast<double>(curve[at].coefficients[c] - base[at].coefficients[c]);
    }
    if (rows_.size() > 1) at_nodes = moves.kappa_surface().coefficients(at_nodes);
    for (std::size_t node = 0; node < rows_.size(); ++node) rows_[node][c] = at_nodes[node];
  }
}

double Patch::at_vertex(int vertex) const {
  const Row& row = vertex < 2 ? rows_.front() : rows_.back();
  return vertex % 2 == 0 ? row.front() : row.back();
}

double Patch::most_above(const Patch& other) const {
  double most = -HUGE_VAL;
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    for (int c = 0; c < kCoefficients; ++c) most = std::max(most, rows_[k][c] - other.rows_[k][c]);
  }
  return most;
}

// De Casteljau's algorithm, along one axis.
std::pair<Patch, Patch> Patch::split(bool along_kappa) const {
  Patch low;
  Patch high = *this;
  for (std::size_t left = rows_.size(); left > 0 && along_kappa; --left) {
    low.rows_.push_back(high.rows_[0]);
    for (std::size_t k = 0; k + 1 < left; ++k) {
      for (int c = 0; c < kCoefficients; ++c) high.rows_[k][c] = (high.rows_[k][c] + high.rows_[k + 1][c]) / 2;
    }
  }
  for (std::size_t k = 0; k < rows_.size() && !along_kappa; ++k)
    std::tie(low.rows_.emplace_back(), high.rows_[k]) = halves(rows_[k]);
  return {std::move(low), std::move(high)};
}

bool Patch::bends_more_in_kappa() const {
  double in_distance = 0;
  double in_kappa = 0;
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    for (int c = 0; c < kCoefficients; ++c) {
      const double twice = 2 * rows_[k][c];
      if (c > 0 && c + 1 < kCoefficients)
        in_distance = std::max(in_distance, std::abs(rows_[k][c - 1] + rows_[k][c + 1] - twice));
      if (k > 0 && k + 1 < rows_.size())
        in_kappa = std::max(in_kappa, std::abs(rows_[k - 1][c] + rows_[k + 1][c] - twice));
    }
  }
  return in_kappa > in_distance;
}

void Patch::raise_to_maximum(double& greatest, double tolerance) const {
  greatest = std::max({greatest, at_vertex(0), at_vertex(1), at_vertex(2), at_vertex(3)});
  if (std::ranges::all_of(rows_, [&](const Row& row) { return std::ranges::max(row) <= greatest + tolerance; })) return;
  const auto [low, high] = split(bends_more_in_kappa());
  low.raise_to_maximum(greatest, tolerance);
  high.raise_to_maximum(greatest, tolerance);
}

}  // namespace robustalign::detail
