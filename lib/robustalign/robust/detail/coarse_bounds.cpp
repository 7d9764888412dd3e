#include <robustalign/robust/detail/coarse_bounds.hpp>

#include <robustalign/robust/detail/bernstein.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

namespace robustalign::detail {
namespace {

using CoarseScores = FixedScores<std::int32_t>;

/// `nudge` is in units of fixed point. Truncation moves a score by under one, so 2 rounds up and -2 rounds down with a
/// unit to spare for the error of the curves.
template <class OfCell>
CoarseScores to_fixed(const std::vector<double>& moves, double scale, double nudge, const Grid& grid, OfCell of_cell) {
  const auto round = [=](double score) { return static_cast<std::int32_t>(score * scale + nudge); };
  return fixed_scores<std::int32_t>(moves, round, grid, of_cell);
}

/// The `count` Bernstein basis polynomials of the whole interval, each written as a curve:
/// [layer][piece * kCoefficients + k]. The weights are not negative, and sum to 1 over the layers.
std::vector<std::vector<double>> as_curve_weights(int count, std::size_t pieces) {
  const Interpolator interpolator(kCoefficients);
  std::vector<std::vector<double>> weights(count);
  for (int layer = 0; layer < count; ++layer) {
    for (std::size_t piece = 0; piece < pieces; ++piece) {
      std::array<double, kCoefficients> values;
      for (int k = 0; k < kCoefficients; ++k) {
        const double u = (static_cast<double>(piece) + fit_node(k, kCoefficients)) / static_cast<double>(pieces);
        values[k] = bernstein_basis(count, u)[layer];
      }
      for (const double weight : interpolator(values)) weights[layer].push_back(weight);
    }
  }
  return weights;
}

/// Of a move's curve at one corner, in units of score. k runs through the corner's pieces.
double coefficient_of(const MoveCurves& curves, int move, std::size_t corner, std::size_t k) {
  const Piece& piece = curves.part_of(curves.of_move(move), corner)[k / kCoefficients];
  return static_cast<double>(piece.coefficients[k % kCoefficients]) / curves.scale();
}

/// A score for each move, by layer.
using MoveTables = std::vector<std::vector<double>>;

/// The layers of one corner: the Bernstein coefficients of a polynomial above its curves, and of one below.
std::pair<MoveTables, MoveTables> corner_layers(const MoveCurves& curves, std::size_t corner) {
  const int layers = !curves.varies(corner) ? 1 : curves.range().high / curves.range().low <= 3 ? 3 : 6;
  MoveTables upper(layers, curves.sample(corner, curves.distance_at(0.5)));
  MoveTables lower = upper;
  if (layers == 1) return {upper, lower};
  MoveTables samples(layers);
  for (int k = 0; k < layers; ++k) samples[k] = curves.sample(corner, curves.distance_at(fit_node(k, layers)));
  const Interpolator interpolator(layers);
  const std::vector<std::vector<double>> weights = as_curve_weights(layers, curves.corner_pieces());
  std::vector<double> values(layers);
  for (int move = 0; move < curves.move_count(); ++move) {
    std::ranges::transform(samples, values.begin(), [&](const auto& at) { return at[move]; });
    const std::vector<double> fit = interpolator(values);
    // Written as a curve, the misfit has coefficients r[k], which are 0 at both ends. Adding d to each inner layer adds
    // d w[k] to the fit, where w is the sum of those layers' weights. So d = max r[k] / w[k] gives an upper bound, and
    // the min a lower one. The ends stay exact, where most paths of the corridor earn their place.
    double above = 0;
    double below = 0;
    for (std::size_t k = 1; k + 1 < weights[0].size(); ++k) {
      double misfit = coefficient_of(curves, move, corner, k);
      for (int layer = 0; layer < layers; ++layer) misfit -= fit[layer] * weights[layer][k];
      const double inner_weight = 1 - weights.front()[k] - weights.back()[k];
      above = std::max(above, misfit / inner_weight);
      below = std::min(below, misfit / inner_weight);
    }
    for (int layer = 0; layer < layers; ++layer) {
      const bool inner = layer > 0 && layer + 1 < layers;
      upper[layer][move] = fit[layer] + (inner ? above : 0);
      lower[layer][move] = fit[layer] + (inner ? below : 0);
    }
  }
  return {upper, lower};
}

/// For each move, how far its score strays from the straight lines between every `stride`-th value of kappa.
std::vector<double> kappa_slack(const MoveCurves& curves, std::size_t first, int stride) {
  constexpr double kBetweenNodes = 1.5;  // a safety factor, since only the nodes are measured
  const int nodes = curves.kappa_nodes(first);
  std::vector<double> slack(curves.move_count());
  for (int node = 0; node < nodes; ++node) {
    if (node % stride == 0) continue;
    const int left = node - node % stride;
    const double along =
        (fit_node(node, nodes) - fit_node(left, nodes)) / (fit_node(left + stride, nodes) - fit_node(left, nodes));
    for (int move = 0; move < curves.move_count(); ++move) {
      for (std::size_t k = 0; k < curves.corner_pieces() * kCoefficients; ++k) {
        const auto at = [&](int place) { return coefficient_of(curves, move, first + place, k); };
        slack[move] =
            std::max(slack[move], kBetweenNodes * std::abs(at(node) - std::lerp(at(left), at(left + stride), along)));
      }
    }
  }
  return slack;
}

}  // namespace

CoarseBounds::CoarseBounds(const MoveCurves& curves)
    : curves_(curves), middle_(curves.move_count()), largest_(curves.by_position() ? curves.largest() : 0) {
  for (std::size_t first = 0; first < curves.corners().size(); first += curves.kappa_nodes(first)) {
    const int stride = std::max(1, curves.kappa_nodes(first) / 4);
    const std::vector<double> slack = kappa_slack(curves, first, stride);
    for (int node = 0; node < curves.kappa_nodes(first); node += stride) {
      auto [upper, lower] = corner_layers(curves, first + node);
      for (std::size_t layer = 0; layer < upper.size(); ++layer) {
        std::ranges::transform(upper[layer], slack, upper[layer].begin(), std::plus{});
        std::ranges::transform(lower[layer], slack, lower[layer].begin(), std::minus{});
        largest_ = std::max({largest_, std::ranges::max(upper[layer]), -std::ranges::min(lower[layer])});
        upper_.push_back(std::move(upper[layer]));
        lower_.push_back(std::move(lower[layer]));
      }
    }
  }
  if (upper_.size() > kMostLayers) {
    throw OptionError(
        fmt::format("the set of scorings is {:.1f} times too large; give fewer models, or a narrower range",
                    static_cast<double>(upper_.size()) / kMostLayers + 0.05));
  }
  const auto corners = static_cast<double>(curves.corners().size());
  for (std::size_t corner = 0; corner < curves.corners().size(); ++corner) {
    std::ranges::transform(middle_, curves.sample(corner, curves.distance_at(0.5)), middle_.begin(),
                           [&](double sum, double score) { return sum + score / corners; });
  }
}

double CoarseBounds::scale_for(const Grid& grid) const {
  constexpr double kFinestScale = 1e5;  // one unit still covers the error of the curves
  return std::min(kFinestScale, largest_scale<std::int32_t>(grid, largest_ + 1));
}

Layers CoarseBounds::layers(const Grid& grid) const {
  const double scale = scale_for(grid);
  Layers fixed;
  for (std::size_t layer = 0; layer < upper_.size(); ++layer) {
    // Scores by position have one layer for each corner.
    const auto of_cell = [&](std::size_t cell) { return curves_.of_cell(layer, cell); };
    fixed.upper.push_back(to_fixed(upper_[layer], scale, 2, grid, of_cell));
    fixed.lower.push_back(to_fixed(lower_[layer], scale, -2, grid, of_cell));
  }
  return fixed;
}

Corridor CoarseBounds::corridor(const Grid& grid, const Layers& layers, std::size_t max_edges) const {
  const CoarseScores middle =
      to_fixed(middle_, scale_for(grid), 0, grid, [&](std::size_t cell) { return curves_.mean_of_cell(cell); });
  const Reference<std::int32_t> reference(grid, first_best_alignment(grid, middle).alignment, layers.lower);
  return find_corridor<std::int32_t>(grid, {layers.upper, &reference, 0, max_edges});
}

}  // namespace robustalign::detail
