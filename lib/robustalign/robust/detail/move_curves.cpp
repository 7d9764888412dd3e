#include <robustalign/robust/detail/move_curves.hpp>

#include <robustalign/model/detail/checks.hpp>
#include <robustalign/robust/detail/bernstein.hpp>

#include <map>
#include <numeric>

namespace robustalign::detail {
namespace {

double dot(std::span<const double> basis, const Piece& piece) {
  return std::inner_product(basis.begin(), basis.end(), piece.coefficients.begin(), 0.0);
}

/// For each move, the first with the same score at every sample. Symmetries of a model make
/// such scores equal but for rounding, and their curves must be equal to the last bit.
std::vector<int> first_twins(const std::vector<std::vector<double>>& samples) {
  std::vector<int> twins(samples[0].size());
  constexpr double kRounding = 1e-12;
  std::multimap<double, int> distinct;  // by their first scores
  for (int move = 0; move < std::ssize(twins); ++move) {
    const double score = samples[0][move];
    twins[move] = move;
    for (auto near = distinct.lower_bound(score - kRounding);
         near != distinct.end() && near->first <= score + kRounding; ++near) {
      const int other = near->second;
      if (std::ranges::all_of(samples, [&](const auto& at) { return std::abs(at[move] - at[other]) < kRounding; }))
        twins[move] = std::min(twins[move], other);
    }
    if (twins[move] == move) distinct.emplace(score, move);
  }
  return twins;
}

}  // namespace

MoveCurves::MoveCurves(const ScoringFamily& family, PamRange range)
    : family_(family), range_(range), codes_(code_count(family.model.alphabet())) {
  check(range);
  constexpr double kLongestPiece = 2;  // in ln t
  pieces_ = std::max(1, static_cast<int>(std::ceil(std::log(range.high / range.low) / kLongestPiece)));
  while (!fit()) ++pieces_;
}

bool MoveCurves::fit() {
  // Even samples are the fit nodes; odd ones lie between them, where the error peaks.
  constexpr int kSamples = 2 * kCoefficients - 1;
  std::vector<std::vector<double>> samples;
  for (std::size_t piece = 0; piece < pieces_; ++piece) {
    for (int k = 0; k < kSamples; ++k) {
      const double u = (static_cast<double>(piece) + fit_node(k, kSamples)) / static_cast<double>(pieces_);
      samples.push_back(range_.low == range_.high && k > 0 ? samples[0] : sample(distance_at(u)));
      for (const double score : samples.back()) largest_ = std::max(largest_, std::abs(score));
    }
  }
  constexpr double kMovesThatFit = 1 << 19;
  while (largest_ * scale_ * kMovesThatFit > 0x1p61) scale_ /= 10;

  static const Interpolator interpolator(kCoefficients);
  // [coefficient][sample], so that a curve is evaluated at all samples at once.
  std::array<std::array<double, kSamples>, kCoefficients> bases{};
  for (int k = 0; k < kSamples; ++k) {
    const std::vector<double> basis = bernstein_basis(kCoefficients, fit_node(k, kSamples));
    for (int c = 0; c < kCoefficients; ++c) bases[c][k] = basis[c];
  }
  const std::vector<int> twins = first_twins(samples);
  curves_ = CurveList(pieces_, move_count());
  double error = 0;
  for (int move = 0; move < move_count(); ++move) {
    if (twins[move] != move) {
      std::ranges::copy(curves_[twins[move]], curves_[move].begin());
      continue;
    }
    for (std::size_t p = 0; p < pieces_; ++p) {
      const auto score = [&](int k) { return samples[p * kSamples + k][move] * scale_; };
      std::array<double, kCoefficients> values;
      for (int k = 0; k < kCoefficients; ++k) values[k] = score(2 * k);
      Piece& piece = curves_[move][p];
      std::ranges::transform(interpolator(values), piece.coefficients.begin(),
                             [](double c) { return std::llround(c); });
      std::array<double, kSamples> fitted{};
      for (int c = 0; c < kCoefficients; ++c) {
        const auto coefficient = static_cast<double>(piece.coefficients[c]);
        for (int k = 0; k < kSamples; ++k) fitted[k] += bases[c][k] * coefficient;
      }
      for (int k = 0; k < kSamples; ++k) error = std::max(error, std::abs(fitted[k] - score(k)));
    }
  }
  error_ = 1 + std::llround(1.5 * error);
  // A larger error would only send more comparisons to high precision.
  constexpr double kWantedError = 3e-8;
  constexpr std::size_t kMostPieces = 24;
  return error <= std::max(1.0, kWantedError * scale_) || pieces_ >= kMostPieces;
}

std::vector<double> MoveCurves::sample(double distance) const {
  const Scoring scoring = family_.at(Pam{distance});
  std::vector<double> scores(scoring.matrix.scores().begin(), scoring.matrix.scores().end());
  scores.push_back(-scoring.gaps.open);
  scores.push_back(-scoring.gaps.extend);
  return scores;
}

void MoveCurves::sum(const Grid& grid, std::span<const ResiduePair> pairs, Gaps gaps, Curve curve) const {
  for (std::size_t p = 0; p < pieces_; ++p) {
    const Piece& open = curves_[open_move()][p];
    const std::int64_t extends = gaps.extends * curves_[extend_move()][p].coefficients[0];  // a constant
    Piece total;
    total.coefficients.fill(extends);
    for (int k = 0; k < gaps.opens; ++k) total += open;
    for (const ResiduePair pair : pairs) total += curves_[grid.a[pair.i] * codes_ + grid.b[pair.j]][p];
    curve[p] = total;
  }
}

std::vector<Piece> MoveCurves::of(const Grid& grid, const Alignment& alignment) const {
  std::vector<Piece> curve(pieces_);
  sum(grid, alignment, grid.gaps_of(alignment), curve);
  return curve;
}

double MoveCurves::distance_at(double u) const {
  return u >= 1 ? range_.high : range_.low * std::pow(range_.high / range_.low, u);
}

double MoveCurves::position_of(Pam distance) const {
  if (range_.low == range_.high) return 0;
  return std::clamp(std::log(distance.value / range_.low) / std::log(range_.high / range_.low), 0.0, 1.0);
}

double MoveCurves::value(ConstCurve curve, double u) const {
  const double place = u * static_cast<double>(pieces_);
  const std::size_t piece = std::min(static_cast<std::size_t>(place), pieces_ - 1);
  return dot(bernstein_basis(kCoefficients, place - static_cast<double>(piece)), curve[piece]) / scale_;
}

}  // namespace robustalign::detail
