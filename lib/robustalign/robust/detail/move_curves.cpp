#include <robustalign/robust/detail/move_curves.hpp>

#include <robustalign/pairwise/detail/exact_scores.hpp>
#include <robustalign/pairwise/detail/position_scores.hpp>
#include <robustalign/robust/detail/bernstein.hpp>
#include <robustalign/robust/detail/tuning.hpp>

#include <map>
#include <numeric>

namespace robustalign::detail {
namespace {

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

/// Even samples are the fit nodes; odd ones lie between them, where the error peaks.
constexpr int kSamples = 2 * kCoefficients - 1;

}  // namespace

MoveCurves::MoveCurves(const ScoringSet& set)
    : corners_(set.corners()),
      range_(set.range),
      alphabet_(std::visit([](const auto& source) { return source.alphabet(); }, corners_[0].source)),
      codes_(has_positions(set.matrices) ? 0 : code_count(alphabet_)) {
  for (const SetCorner& corner : std::span(corners_).first(by_position() ? corners_.size() : 0)) {
    const PositionTable& table = *std::get<ScoreMatrix>(corner.source).positions();
    tables_.emplace_back(table.scores);
    if (table.forbids) stand_in_ = std::min(stand_in_, stand_in_for_forbidden(corner.gaps.at(Pam{1})));
    largest_ = std::max({largest_, table.largest, -stand_in_});
  }
  if (varies(0))
    corner_pieces_ = static_cast<std::size_t>(std::ceil(std::log(range_.high / range_.low) / tuning::kLongestPiece));
  corner_pieces_ = std::max<std::size_t>(corner_pieces_, 1);
  while (!fit()) ++corner_pieces_;
  if (!set.kappa || set.kappa->low == set.kappa->high) return;
  kappa_.emplace(static_cast<int>(std::ranges::find(corners_, set.kappa->high, &SetCorner::kappa) - corners_.begin()) +
                 1);
  constexpr std::int64_t kLebesgue = 3;  // by how much a polynomial through the nodes can magnify their errors
  error_ = kLebesgue * error_ + std::llround(2 * scale_ * error_between_kappas(*set.kappa));
}

bool MoveCurves::fit() {
  std::vector<std::vector<std::vector<double>>> samples(corners_.size());
  for (std::size_t corner = 0; corner < corners_.size(); ++corner) {
    for (std::size_t piece = 0; piece < corner_pieces_; ++piece) {
      for (int k = 0; k < kSamples; ++k) {
        const double u = (static_cast<double>(piece) + fit_node(k, kSamples)) / static_cast<double>(corner_pieces_);
        samples[corner].push_back(!varies(corner) && k > 0 ? samples[corner][0] : sample(corner, distance_at(u)));
        for (const double score : samples[corner].back()) largest_ = std::max(largest_, std::abs(score));
      }
    }
  }
  constexpr double kMovesThatFit = 1 << 19;
  while (largest_ * scale_ * kMovesThatFit > 0x1p61) scale_ /= 10;

  curves_ = CurveList(pieces(), move_count());
  double error = 0;
  for (std::size_t corner = 0; corner < corners_.size(); ++corner)
    error = std::max(error, fit_corner(corner, samples[corner]));
  error_ = by_position() ? 0 : 1 + std::llround(1.5 * error);
  return error <= std::max(1.0, tuning::kWantedError * scale_) || corner_pieces_ >= tuning::kMostPieces;
}

double MoveCurves::fit_corner(std::size_t corner, const std::vector<std::vector<double>>& samples) {
  static const Interpolator interpolator(kCoefficients);
  // [coefficient][sample], so that a curve is evaluated at all samples at once.
  static const auto bases = [] {
    std::array<std::array<double, kSamples>, kCoefficients> all{};
    for (int k = 0; k < kSamples; ++k) {
      const std::vector<double> basis = bernstein_basis(kCoefficients, fit_node(k, kSamples));
      for (int c = 0; c < kCoefficients; ++c) all[c][k] = basis[c];
    }
    return all;
  }();
  const std::vector<int> twins = first_twins(samples);
  double error = 0;
  for (int move = 0; move < move_count(); ++move) {
    for (std::size_t p = 0; p < corner_pieces_; ++p) {
      Piece& piece = curves_[move][corner * corner_pieces_ + p];
      if (twins[move] != move) {
        piece = curves_[twins[move]][corner * corner_pieces_ + p];
        continue;
      }
      const auto score = [&](int k) { return samples[p * kSamples + k][move] * scale_; };
      std::array<double, kCoefficients> values;
      for (int k = 0; k < kCoefficients; ++k) values[k] = score(2 * k);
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
  return error;
}

/// In units of score, halfway between the nodes.
double MoveCurves::error_between_kappas(Interval kappa) const {
  const KappaSurface& surface = kappa_.value();
  const int nodes = surface.nodes();
  double error = 0;
  std::vector<double> at_nodes(nodes);
  for (std::size_t first = 0; first < corners_.size() && corners_[first].kappa; first += nodes) {
    if (corners_[first].box_corner > 0) continue;
    for (const double position : {0.0, 0.5, 1.0}) {
      const Pam distance{distance_at(position)};
      std::vector<std::vector<double>> samples(nodes);
      for (int node = 0; node < nodes; ++node) samples[node] = sample(first + node, distance.value);
      for (int k = 1; k < 2 * nodes - 1; k += 2) {
        const double u = fit_node(k, 2 * nodes - 1);
        const ScoreMatrix truth =
            RateModel::hky(kappa.low * std::pow(kappa.high / kappa.low, u), corners_[first].model()->frequencies())
                .scores(distance);
        // The plain bases have the sharpest curves, since an ambiguous one has a mean of theirs.
        for (int move = 0; move < 4 * codes_; move += move % codes_ == 3 ? codes_ - 3 : 1) {
          std::ranges::transform(samples, at_nodes.begin(), [&](const auto& at) { return at[move]; });
          error = std::max(error, std::abs(surface.value(at_nodes, u) - truth.scores()[move]));
        }
      }
    }
  }
  return error;
}

bool MoveCurves::exceeds_between_kappas(ConstCurve a, ConstCurve b, std::int64_t margin) const {
  const KappaSurface& surface = kappa_.value();
  const std::size_t size = surface.nodes() * corner_pieces_;
  for (std::size_t first = 0; first < corners_.size() && corners_[first].kappa; first += surface.nodes()) {
    const std::size_t at = first * corner_pieces_;
    if (!surface.exceeds(a.subspan(at, size), b.subspan(at, size), margin)) return false;
  }
  return true;
}

std::vector<double> MoveCurves::sample(std::size_t corner, double distance) const {
  const Scoring scoring = corners_[corner].at(Pam{distance});
  std::vector<double> scores(scoring.matrix.scores().begin(), scoring.matrix.scores().begin() + open_move());
  scores.push_back(-scoring.gaps.open);
  scores.push_back(-scoring.gaps.extend);
  return scores;
}

void MoveCurves::sum(const Grid& grid, std::span<const ResiduePair> pairs, Gaps gaps, Curve curve) const {
  for (std::size_t p = 0; p < curve.size(); ++p) {
    const Piece& open = curves_[open_move()][p];
    const std::int64_t extends = gaps.extends * curves_[extend_move()][p].coefficients[0];  // a constant
    Piece total;
    total.coefficients.fill(extends);
    for (int k = 0; k < gaps.opens; ++k) total += open;
    if (by_position()) {
      std::int64_t flat = total.coefficients[0];
      for (const ResiduePair pair : pairs) flat += in_fixed_point(of_cell(p, pair.i * grid.b.size() + pair.j), scale_);
      total.coefficients.fill(flat);
    } else {
      for (const ResiduePair pair : pairs) total += curves_[grid.a[pair.i] * codes_ + grid.b[pair.j]][p];
    }
    curve[p] = total;
  }
}

std::vector<Piece> MoveCurves::of(const Grid& grid, const Alignment& alignment) const {
  std::vector<Piece> curve(pieces());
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

double MoveCurves::value(ConstCurve curve, std::size_t corner, double u) const {
  if (by_position()) return static_cast<double>(at_low(part_of(curve, corner))) / scale_;
  const double place = u * static_cast<double>(corner_pieces_);
  const std::size_t piece = std::min(static_cast<std::size_t>(place), corner_pieces_ - 1);
  const std::vector<double> basis = bernstein_basis(kCoefficients, place - static_cast<double>(piece));
  return std::inner_product(basis.begin(), basis.end(), part_of(curve, corner)[piece].coefficients.begin(), 0.0) /
         scale_;
}

}  // namespace robustalign::detail
