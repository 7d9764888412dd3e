#include <robustalign/robust/detail/coarse_bounds.hpp>

#include <robustalign/robust/detail/bernstein.hpp>

#include <numeric>

namespace robustalign::detail {
namespace {

using CoarseScores = FixedScores<std::int32_t>;

/// `nudge` is added before truncation, so 2 rounds up and -2 rounds down with a step to spare
/// for the error of the curves.
CoarseScores to_fixed(const std::vector<double>& moves, int codes, double scale, double nudge) {
  const auto round = [&](double score) { return static_cast<std::int32_t>(score * scale + nudge); };
  const std::size_t pairs = moves.size() - 2;
  CoarseScores scores{codes, std::vector<std::int32_t>(pairs), std::max(0, -round(moves[pairs])),
                      std::max(0, -round(moves[pairs + 1]))};
  std::transform(moves.begin(), moves.end() - 2, scores.match.begin(), round);
  return scores;
}

/// The weight of each of `count` coefficients of a polynomial over the whole interval in each
/// coefficient of the same polynomial as a curve: [lane][piece * kCoefficients + k].
std::vector<std::vector<double>> as_curve_weights(int count, std::size_t pieces) {
  const Interpolator interpolator(kCoefficients);
  std::vector<std::vector<double>> weights(count);
  for (int lane = 0; lane < count; ++lane) {
    for (std::size_t piece = 0; piece < pieces; ++piece) {
      std::array<double, kCoefficients> values;
      for (int k = 0; k < kCoefficients; ++k) {
        const double u = (static_cast<double>(piece) + fit_node(k, kCoefficients)) / static_cast<double>(pieces);
        values[k] = bernstein_basis(count, u)[lane];
      }
      for (const double weight : interpolator(values)) weights[lane].push_back(weight);
    }
  }
  return weights;
}

int lanes_for(PamRange range) {
  if (range.low == range.high) return 1;
  return range.high / range.low <= 3 ? 3 : 6;
}

}  // namespace

CoarseBounds::CoarseBounds(const MoveCurves& curves)
    : middle_(curves.sample(curves.distance_at(0.5))), codes_(curves.codes()) {
  const int lanes = lanes_for(curves.range());
  upper_.assign(lanes, middle_);
  lower_ = upper_;
  if (lanes > 1) {
    std::vector<std::vector<double>> samples;
    samples.reserve(lanes);
    for (int k = 0; k < lanes; ++k) samples.push_back(curves.sample(curves.distance_at(fit_node(k, lanes))));
    const Interpolator interpolator(lanes);
    const std::vector<std::vector<double>> weights = as_curve_weights(lanes, curves.pieces());
    std::vector<double> values(lanes);
    for (int move = 0; move < curves.move_count(); ++move) {
      std::ranges::transform(samples, values.begin(), [&](const auto& at) { return at[move]; });
      const std::vector<double> fit = interpolator(values);
      // The misfit is a polynomial too, and is 0 at both ends. Moving only the inner coefficients covers it
      // and leaves the ends exact, where most paths of the corridor earn their place.
      double above = 0;
      double below = 0;
      for (std::size_t k = 1; k + 1 < weights[0].size(); ++k) {
        const Piece& piece = curves.of_move(move)[k / kCoefficients];
        double misfit = static_cast<double>(piece.coefficients[k % kCoefficients]) / curves.scale();
        for (int lane = 0; lane < lanes; ++lane) misfit -= fit[lane] * weights[lane][k];
        const double inner_weight = 1 - weights.front()[k] - weights.back()[k];
        above = std::max(above, misfit / inner_weight);
        below = std::min(below, misfit / inner_weight);
      }
      for (int lane = 0; lane < lanes; ++lane) {
        const bool inner = lane > 0 && lane + 1 < lanes;
        upper_[lane][move] = fit[lane] + (inner ? above : 0);
        lower_[lane][move] = fit[lane] + (inner ? below : 0);
      }
    }
  }
  for (int lane = 0; lane < lanes; ++lane) {
    largest_ = std::max({largest_, std::ranges::max(upper_[lane]), -std::ranges::min(lower_[lane])});
  }
}

Corridor CoarseBounds::corridor(const Grid& grid, std::size_t max_edges) const {
  constexpr double kFinestScale = 1e5;  // one step still covers the error of the curves
  const double scale = std::min(kFinestScale, largest_scale<std::int32_t>(grid, largest_ + 1));
  std::vector<CoarseScores> upper;
  std::vector<CoarseScores> lower;
  for (std::size_t lane = 0; lane < upper_.size(); ++lane) {
    upper.push_back(to_fixed(upper_[lane], codes_, scale, 2));
    lower.push_back(to_fixed(lower_[lane], codes_, scale, -2));
  }
  const Reference<std::int32_t> reference(
      grid, first_best_alignment(grid, to_fixed(middle_, codes_, scale, 0)).alignment, lower);
  return find_corridor<std::int32_t>(grid, {upper, &reference, 0, max_edges});
}

}  // namespace robustalign::detail
