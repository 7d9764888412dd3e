#pragma once

#include <robustalign/ensemble/detail/evidence/shape.hpp>
#include <robustalign/ensemble/detail/learned/excerpt.hpp>
#include <robustalign/ensemble/detail/learned/relatives_profile.hpp>

// Sums over the alignments of two proteins under their Evidence. They keep the five states, and only change what feeds
// them. Each also reads the match probabilities without that evidence, and falls back on those where it has none.
namespace robustalign::detail {

/// What the learned model works out from one sequence's evidence, when it is first needed.
struct InformedSequence {
  struct OfShape {
    Shape shape;
    /// By regime of ShapeWeights.
    std::vector<Side> sides;
  };
  struct OfRelatives {
    RelativesProfile profile;
    Side side;
  };
  /// These hold one value each.
  Memo<int, OfShape> of_shape;
  Memo<int, OfRelatives> of_relatives;
};

/// One problem with all its parts, and its odds of being related.
struct InformedProblem {
  FiveStates states(const Excerpt& of_a, const Excerpt& of_b) const {
    return {regime, of_a.codes(), of_b.codes(), a, b, further};
  }
  /// With the weight of every path raised to this power.
  void raise(float power);

  Regime regime;
  Side a;
  Side b;
  std::vector<float> further;
  /// In nats, from ln Z and the expected number of pairs.
  std::function<double(const RegimePosterior&)> log_odds;
};

/// Runs the sums of one problem.
using FiveSolver = std::function<RegimePosterior(const FiveStates&, const RegimeRequest&)>;

/// How many relatives the excerpt's sequence has among its homologs.
int relatives_used(const Excerpt& excerpt, const Budget& budget);
InformedProblem by_relatives(const Excerpt& a, const Excerpt& b, std::span<const WeightedPair> by_letters,
                             const Budget& budget);

/// Whether enough residues of both have coordinates.
bool have_shapes(const Excerpt& a, const Excerpt& b);
/// The problem that reads each shape alone.
InformedProblem by_separate_shapes(const Excerpt& a, const Excerpt& b);
/// It superposes the shapes by the pairs of that problem, sums again, and so on. It returns the last problem unsummed.
InformedProblem by_superposed_shapes(const Excerpt& a, const Excerpt& b, std::span<const WeightedPair> by_letters,
                                     const FiveSolver& solve, const Budget& budget);

}  // namespace robustalign::detail
