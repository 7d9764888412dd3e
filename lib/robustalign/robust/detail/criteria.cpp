#include <robustalign/robust/detail/criteria.hpp>

#include <robustalign/robust/detail/admissibility.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <numeric>

namespace robustalign::detail {
namespace {

double units_of(const SetCorner& corner) {
  return corner.model() != nullptr ? kDecibansPerNat : std::get<ScoreMatrix>(corner.source).units_per_nat();
}

/// Raises `greatest` to the maximum of curve - base over the set. That is linear in the gap penalties, so it lies at a
/// corner of their box.
void raise_to_greatest_lead(ConstCurve curve, ConstCurve base, const MoveCurves& moves, double tolerance,
                            double& greatest) {
  heed_cancellation();
  for (std::size_t corner = 0; corner < moves.corners().size(); corner += moves.kappa_nodes(corner)) {
    for (std::size_t piece = 0; piece < moves.corner_pieces(); ++piece)
      Patch(moves, curve, base, corner, piece).raise_to_maximum(greatest, tolerance);
  }
}

/// For each class, minus its lowest score or minus its highest, apart from a constant.
std::vector<double> losses_by_extreme(bool by_lowest, const CurveList& classes, const MoveCurves& moves,
                                      double tolerance) {
  // Doubles hold the differences from this level exactly, where they would not hold whole scores.
  std::vector<Piece> level(moves.pieces());
  for (Piece& piece : level) piece.coefficients.fill(at_low(classes[0]));
  std::vector<double> losses(classes.size(), -HUGE_VAL);
  for (std::size_t k = 0; k < classes.size(); ++k) {
    if (by_lowest) {
      raise_to_greatest_lead(level, classes[k], moves, tolerance, losses[k]);
    } else {
      raise_to_greatest_lead(classes[k], level, moves, tolerance, losses[k]);
      losses[k] = -losses[k];
    }
  }
  return losses;
}

/// For each class its greatest regret; or a lower bound, if that already rules it out.
std::vector<double> losses_by_regret(const CurveList& classes, std::span<const Reign> envelope, const MoveCurves& moves,
                                     double tolerance) {
  std::vector<double> losses = regrets(classes, envelope, moves);
  if (moves.kappa_nodes(0) == 1) return losses;
  // The envelope knows only the corners' values of kappa, and a regret may be greatest between them.
  std::vector<std::size_t> order(losses.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return losses[k]; });
  double least = HUGE_VAL;
  for (const std::size_t k : order) {
    if (losses[k] > least + 4 * tolerance) break;
    for (std::size_t rival = 0; rival < classes.size(); ++rival)
      raise_to_greatest_lead(classes[rival], classes[k], moves, tolerance, losses[k]);
    least = std::min(least, losses[k]);
  }
  return losses;
}

}  // namespace

void check_units(Criterion criterion, std::span<const SetCorner> corners) {
  if (criterion == Criterion::maximal || criterion == Criterion::e_admissible) return;
  for (const SetCorner& corner : corners) {
    if (std::abs(units_of(corner) / units_of(corners[0]) - 1) < 1e-9) continue;
    throw OptionError(fmt::format(
        "this criterion compares scores across scorings, and those of {} and {} are in different units ({:.4g} and "
        "{:.4g} to a nat); maximal and e-admissible need no common unit",
        corners[0].name, corner.name, units_of(corners[0]), units_of(corner)));
  }
}

std::vector<bool> chosen_classes(Criterion criterion, const CurveList& classes, std::span<const Reign> envelope,
                                 Search& search) {
  // Scores that differ by less than this count as equal. It is the error of the curves, and that of doubles.
  const double tie = static_cast<double>(search.margin()) + 64;
  if (criterion == Criterion::e_admissible) return admissible_classes(classes, envelope, tie, search);
  const std::vector<double> losses =
      criterion == Criterion::minimax_regret
          ? losses_by_regret(classes, envelope, search.curves, tie / 4)
          : losses_by_extreme(criterion == Criterion::maximin, classes, search.curves, tie / 4);
  const double least = std::ranges::min(losses);
  std::vector<bool> chosen(losses.size());
  for (std::size_t k = 0; k < losses.size(); ++k) chosen[k] = losses[k] <= least + tie;
  return chosen;
}

}  // namespace robustalign::detail
