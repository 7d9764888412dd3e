#pragma once

#include <robustalign/ensemble/detail/learned/five_pieces.hpp>
#include <robustalign/ensemble/detail/learned/informed_sums.hpp>

namespace robustalign::detail {

/// The regime that suits two sequences with this share of identical residues, and as many gaps as are usual there.
std::size_t regime_for(double identity, const LearnedWeights& model);

/// Two excerpts under the regimes of the learned model. Neither is empty, and positions count from their starts.
class RegimePair {
 public:
  RegimePair(const LearnedWeights& model, Excerpt a, Excerpt b)
      : model_(model), a_(std::move(a)), b_(std::move(b)), grid_(a_.codes(), b_.codes(), model.alphabet) {}

  const Excerpt& a() const { return a_; }
  const Excerpt& b() const { return b_; }
  /// Whether the two may be related, by a rough sum under the broadest regime. It takes half the time of a component,
  /// and far less for long nucleotides that have no promising seed.
  bool is_promising(const Budget& budget);
  /// The cuts that the longest chain of anchors suggests. Each regime checks them, and may drop some.
  const Alignment& cuts() const { return grid_.chains[0]; }
  /// The result refers to this pair, and must not outlive it. The regimes of informed_component() follow the model's.
  FiveStates under(std::size_t regime);

  struct Component {
    std::size_t regime;
    /// ln of the regime's Z times its prior, less any handicap. These are odds against the null model: a mixture of
    /// independent and reversed sequences.
    double log_weight;
    RegimePosterior posterior;
    /// The cuts that passed the check under this regime.
    Alignment cuts;
  };
  /// Sums over the alignments under the few regimes that hold nearly all of the weight; the heaviest is first.
  /// What one regime expects of the alignment says which to run next, as in expectation maximisation.
  std::vector<Component> heavy_components(const RegimeRequest& request, const Budget& budget);
  Component component(std::size_t regime, const RegimeRequest& request, const Budget& budget);

  enum class EvidenceKind { homologs, coordinates };
  bool has_evidence(EvidenceKind kind, const Budget& budget) const;
  /// `without` are the telling match probabilities without that evidence.
  Component informed_component(EvidenceKind kind, std::span<const WeightedPair> without, const RegimeRequest& request,
                               const Budget& budget);
  /// Whether the regime holds relatives at any distance, as a table does not.
  bool is_broad(std::size_t regime) const {
    return regime < model_.network_regimes() || regime >= model_.regimes.size();
  }

 private:
  FiveSolver solver(const Budget& budget) const;
  std::vector<Component> chosen_components(const RegimeRequest& request, const Budget& budget);
  void return_handicap(std::vector<Component>& components) const;
  double log_reversed_null(double pairs, const Budget& budget);
  double log_weight(std::size_t regime, double log_z, double pairs) const;

  const LearnedWeights& model_;
  Excerpt a_;
  Excerpt b_;
  GridCuts grid_;
  /// By EvidenceKind.
  std::array<InformedProblem, 2> informed_;
};

}  // namespace robustalign::detail
