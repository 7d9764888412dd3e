#include <robustalign/robust/detail/near_ties.hpp>

#include <robustalign/model/detail/checks.hpp>
#include <robustalign/robust/detail/bernstein.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <map>
#include <mutex>

namespace robustalign::detail {
namespace {

using Quad = boost::multiprecision::cpp_bin_float_quad;
using QuadMatrix = std::vector<Quad>;
constexpr int kPreciseCoefficients = 2 * kCoefficients;
using PrecisePiece = std::array<Quad, kPreciseCoefficients>;

QuadMatrix product(const QuadMatrix& a, const QuadMatrix& b, std::size_t size) {
  QuadMatrix result(a.size());
  for (std::size_t k = 0; k < a.size(); ++k) {
    for (std::size_t via = 0; via < size; ++via) result[k] += a[k - k % size + via] * b[via * size + k % size];
  }
  return result;
}

/// By uniformization: with r the fastest rate and J = I + Q / r, exp(tQ) = sum over k of e^(-rt) (rt)^k / k! J^k.
/// No term is negative, so nothing cancels. A large rt is halved first, and the result squared.
class PreciseTransitions {
 public:
  explicit PreciseTransitions(const RateModel& model)
      : size_(model.frequencies().size()), fastest_(-std::ranges::min(model.rates())) {
    QuadMatrix identity(size_ * size_);
    QuadMatrix jump(size_ * size_);
    for (std::size_t a = 0; a < size_; ++a) {
      identity[a * size_ + a] = jump[a * size_ + a] = 1;
      for (std::size_t b = 0; b < size_; ++b) {
        if (b != a) jump[a * size_ + a] -= jump[a * size_ + b] = Quad(model.rates()[a * size_ + b]) / fastest_;
      }
    }
    powers_.push_back(identity);
    while (powers_.size() < kPowers) powers_.push_back(product(powers_.back(), jump, size_));
  }

  QuadMatrix at(const Quad& distance) const {
    Quad jumps = distance * fastest_;
    int squarings = 0;
    for (; jumps > kMostJumps; ++squarings) jumps /= 2;
    QuadMatrix matrix(size_ * size_);
    Quad weight = exp(-jumps);
    for (std::size_t power = 0; power < kPowers; weight *= jumps / ++power) {
      for (std::size_t k = 0; k < matrix.size(); ++k) matrix[k] += weight * powers_[power][k];
    }
    for (; squarings > 0; --squarings) matrix = product(matrix, matrix, size_);
    return matrix;
  }

 private:
  static constexpr std::size_t kPowers = 48;  // the Poisson tail is then under 1e-33
  static constexpr int kMostJumps = 4;

  std::size_t size_;
  double fastest_;
  std::vector<QuadMatrix> powers_;
};

}  // namespace

/// One corner's curves at twice the degree, each made when it is first needed.
class NearTies::PreciseCurves {
 public:
  PreciseCurves(const MoveCurves& curves, const SetCorner& corner) : curves_(curves), corner_(corner) {}

  const std::vector<PrecisePiece>& of_move(int move) {
    const std::scoped_lock lock(mutex_);
    if (distances_.empty() && corner_.model() != nullptr) prepare();
    std::vector<PrecisePiece>& curve = known_[move];
    while (curve.size() < curves_.corner_pieces()) {
      std::vector<Quad> values;
      values.reserve(kPreciseCoefficients);
      for (int k = 0; k < kPreciseCoefficients; ++k)
        values.push_back(score(move, curve.size() * kPreciseCoefficients + k));
      std::ranges::copy(interpolate(values), curve.emplace_back().begin());
    }
    return curve;
  }

 private:
  void prepare() {
    const PreciseTransitions transitions(*corner_.model());
    const Quad log_ratio = log(Quad(curves_.range().high) / curves_.range().low);
    std::vector<Quad> distances;
    transitions_.clear();
    for (std::size_t piece = 0; piece < curves_.corner_pieces(); ++piece) {
      for (int k = 0; k < kPreciseCoefficients; ++k) {
        const Quad u = (Quad(fit_node(k, kPreciseCoefficients)) + piece) / curves_.corner_pieces();
        distances.emplace_back(curves_.range().low * exp(log_ratio * u));
        transitions_.push_back(transitions.at(distances.back()));
      }
    }
    distances_ = std::move(distances);
  }

  Quad score(int move, std::size_t node) const {
    const GapCosts at_one = corner_.gaps.at(Pam{1});
    if (move == curves_.extend_move()) return -at_one.extend;
    if (move == curves_.open_move()) {
      return corner_.gaps.open ? Quad(-at_one.open)
                               : Quad(kDarwinOpenPerDecade * log10(distances_[node]) - at_one.open);
    }
    if (corner_.model() == nullptr) return std::get<ScoreMatrix>(corner_.source).scores()[move];
    const std::span<const double> frequencies = corner_.model()->frequencies();
    Quad joint = 0;
    Quad chance = 0;
    for (const Code a : meanings(move / curves_.codes(), curves_.alphabet())) {
      for (const Code b : meanings(move % curves_.codes(), curves_.alphabet())) {
        joint += frequencies[a] * transitions_[node][a * frequencies.size() + b];
        chance += Quad(frequencies[a]) * frequencies[b];
      }
    }
    return 10 * log10(joint / chance);
  }

  const MoveCurves& curves_;
  const SetCorner& corner_;
  std::mutex mutex_;
  std::vector<Quad> distances_;
  std::vector<QuadMatrix> transitions_;
  std::map<int, std::vector<PrecisePiece>> known_;
};

NearTies::NearTies(const MoveCurves& curves) : curves_(curves) {
  for (const SetCorner& corner : curves.corners()) precise_.push_back(std::make_unique<PreciseCurves>(curves, corner));
}

NearTies::~NearTies() = default;

// lead(t) = sum over the moves of surplus(move) * score(move, t), where surplus is the count in `first` less that in
// `second`. Shared moves cancel exactly. With tie = 1e-14 * sum of |surplus|, `first` wins if lead > tie everywhere,
// and the two tie if |lead| < tie everywhere.
Lead NearTies::compare(const Grid& grid, const Alignment& first, const Alignment& second) const {
  std::vector<int> surplus(curves_.move_count());
  for (const auto& [alignment, sign] : {std::pair(&first, 1), std::pair(&second, -1)}) {
    for (const ResiduePair pair : *alignment) {
      const auto [low, high] = std::minmax(grid.a[pair.i], grid.b[pair.j]);
      surplus[low * curves_.codes() + high] += sign;
    }
    const Gaps gaps = grid.gaps_of(*alignment);
    surplus[curves_.open_move()] += sign * gaps.opens;
    surplus[curves_.extend_move()] += sign * gaps.extends;
  }
  std::vector<PrecisePiece> lead(curves_.pieces());
  Quad tie = 0;
  for (int move = 0; move < curves_.move_count(); ++move) {
    if (surplus[move] == 0) continue;
    tie += 1e-14 * std::abs(surplus[move]);
    for (std::size_t p = 0; p < lead.size(); ++p) {
      const PrecisePiece& piece = precise_[p / curves_.corner_pieces()]->of_move(move)[p % curves_.corner_pieces()];
      for (int k = 0; k < kPreciseCoefficients; ++k) lead[p][k] += piece[k] * surplus[move];
    }
  }
  const auto always_above = [&](const Quad& level) {
    return std::ranges::all_of(lead, [&](const PrecisePiece& piece) { return stays_above(piece, level); });
  };
  if (tie == 0) return Lead::tied;
  if (always_above(tie)) return Lead::wins;
  if (!always_above(-tie)) return Lead::neither;
  for (PrecisePiece& piece : lead) std::ranges::transform(piece, piece.begin(), std::negate{});
  return always_above(-tie) ? Lead::tied : Lead::neither;
}

}  // namespace robustalign::detail
