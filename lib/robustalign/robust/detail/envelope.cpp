#include <robustalign/robust/detail/envelope.hpp>

#include <robustalign/robust/detail/bernstein.hpp>

#include <tuple>

namespace robustalign::detail {
namespace {

using Polynomial = std::array<double, kCoefficients>;

/// Differences are small enough for doubles to hold exactly, where whole scores are not.
Polynomial difference(const Piece& a, const Piece& b) {
  Polynomial result;
  for (int k = 0; k < kCoefficients; ++k) result[k] = static_cast<double>(a.coefficients[k] - b.coefficients[k]);
  return result;
}

struct Contender {
  std::size_t curve;
  Polynomial polynomial;
};

constexpr double kFinest = 1e-10;

void add_reign(std::vector<Reign>& reigns, std::size_t curve, double from, double to) {
  if (reigns.empty() || reigns.back().curve != curve) reigns.push_back({curve, from});
  reigns.back().to = to;
}

/// Splits [from, to] where two curves cross, if the coefficients of their difference change sign exactly once. By
/// Descartes' rule of signs it then has one root, which bisection finds. Otherwise it returns false.
bool share_between(const Contender& one, const Contender& other, double from, double to, std::vector<Reign>& reigns) {
  const auto [first, second] = one.polynomial[0] > other.polynomial[0] ? std::tie(one, other) : std::tie(other, one);
  Polynomial lead;
  std::ranges::transform(first.polynomial, second.polynomial, lead.begin(), std::minus{});
  if (!(lead.front() > 0 && lead.back() < 0) || !std::ranges::is_partitioned(lead, [](double c) { return c > 0; })) {
    return false;
  }
  double low = 0;
  double high = 1;
  while ((high - low) * (to - from) >= kFinest) {
    const double middle = (low + high) / 2;
    (value_at(lead, middle) > 0 ? low : high) = middle;
  }
  const double crossing = std::lerp(from, to, (low + high) / 2);
  add_reign(reigns, first.curve, from, crossing);
  add_reign(reigns, second.curve, crossing, to);
  return true;
}

/// Halves [from, to] until one contender is left, or two that cross once. The polynomials are stretched so that [0, 1]
/// is [from, to]. One with no coefficient above the leader's is nowhere above the leader, and drops out.
void find_reigns(std::vector<Contender> contenders, double from, double to, std::vector<Reign>& reigns) {
  const auto end_values = [](const Contender& c) { return c.polynomial.front() + c.polynomial.back(); };
  const Contender leader = *std::ranges::max_element(contenders, {}, end_values);
  std::erase_if(contenders, [&](const Contender& other) {
    return other.curve != leader.curve && std::ranges::equal(other.polynomial, leader.polynomial, std::less_equal{});
  });
  if (contenders.size() == 1 || to - from < kFinest) return add_reign(reigns, leader.curve, from, to);
  if (contenders.size() == 2 && share_between(contenders[0], contenders[1], from, to, reigns)) return;
  std::vector<Contender> right = contenders;
  for (std::size_t k = 0; k < right.size(); ++k) {
    std::tie(contenders[k].polynomial, right[k].polynomial) = halves(right[k].polynomial);
  }
  find_reigns(std::move(contenders), from, (from + to) / 2, reigns);
  find_reigns(std::move(right), (from + to) / 2, to, reigns);
}

/// Raises `greatest` to the polynomial's maximum, to nine digits. Branch and bound: the end coefficients are values,
/// and no value exceeds the greatest coefficient.
void raise_to_maximum(const Polynomial& polynomial, double& greatest, int depth = 30) {
  greatest = std::max({greatest, polynomial.front(), polynomial.back()});
  if (depth == 0 || std::ranges::max(polynomial) <= greatest * (1 + 1e-9) + 1) return;
  const auto parts = halves(polynomial);
  raise_to_maximum(parts.first, greatest, depth - 1);
  raise_to_maximum(parts.second, greatest, depth - 1);
}

}  // namespace

std::vector<Reign> upper_envelope(const CurveList& curves, const MoveCurves& moves) {
  std::vector<Reign> all;
  const std::size_t pieces = moves.corner_pieces();
  const auto position = [&](std::size_t piece) { return static_cast<double>(piece) / static_cast<double>(pieces); };
  for (std::size_t corner = 0; corner < moves.corners().size() && curves.size() > 0; ++corner) {
    std::vector<Reign> reigns;
    for (std::size_t p = 0; p < pieces; ++p) {
      const std::size_t at = corner * pieces + p;
      std::vector<Contender> contenders;
      contenders.reserve(curves.size());
      for (std::size_t k = 0; k < curves.size(); ++k)
        contenders.push_back({k, difference(curves[k][at], curves[0][at])});
      find_reigns(std::move(contenders), position(p), position(p + 1), reigns);
    }
    for (const Reign& reign : reigns) all.push_back({reign.curve, reign.from, reign.to, corner});
  }
  return all;
}

// regret(k) = max over the reigning curves r, and over all t, of r(t) - k(t) at r's corner. Outside its reign r lies
// below the envelope, so taking the whole interval for each changes nothing.
std::vector<double> regrets(const CurveList& curves, std::span<const Reign> envelope, const MoveCurves& moves) {
  std::vector<double> regrets(curves.size());
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const ConstCurve own = curves[k];
    // The ends mostly hold the maximum, and starting there spares the subdivision.
    regrets[k] = static_cast<double>(std::max(at_low(curves[envelope.front().curve]) - at_low(own),
                                              at_high(curves[envelope.back().curve]) - at_high(own)));
    for (const Reign& reign : envelope) {
      for (std::size_t p = reign.corner * moves.corner_pieces(); p < (reign.corner + 1) * moves.corner_pieces(); ++p)
        raise_to_maximum(difference(curves[reign.curve][p], own[p]), regrets[k]);
    }
  }
  return regrets;
}

}  // namespace robustalign::detail
