#pragma once

#include <robustalign/ensemble/detail/ensemble.hpp>
#include <robustalign/ensemble/detail/learned/five_pieces.hpp>
#include <robustalign/ensemble/detail/learned/learned_weights.hpp>
#include <robustalign/support/detail/memo.hpp>

#include <map>

namespace robustalign::detail {

struct LearnedSequence {
  /// From expected_composition().
  std::vector<float> composition;
  /// For each network, a Side for each regime that uses it. The network is most of the cost of a sequence, and close
  /// pairs never need it.
  Memo<const Network*, std::vector<Side>> network_sides;
};

/// The regime that suits two sequences with this share of identical residues, and as many gaps as are usual there.
std::size_t regime_for(double identity, const LearnedWeights& model);

/// Two prepared sequences under the regimes of the learned model. Neither is empty.
class RegimePair {
 public:
  RegimePair(const LearnedWeights& model, const Prepared& a, const Prepared& b)
      : model_(model), a_(a), b_(b), cuts_(cuts_between(a.codes, b.codes, model.alphabet)) {}

  /// The cuts that the anchors suggest. Each regime checks them, and may drop some.
  const Alignment& cuts() const { return cuts_; }
  /// The result refers to this pair, and must not outlive it.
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

 private:
  std::vector<Component> chosen_components(const RegimeRequest& request, const Budget& budget);
  double log_reversed_null(double pairs, const Budget& budget);
  double log_weight(std::size_t regime, double log_z, double pairs) const;

  const LearnedWeights& model_;
  const Prepared& a_;
  const Prepared& b_;
  Alignment cuts_;
  /// The Sides of a and b under each regime without a network that has run.
  std::map<std::size_t, std::pair<Side, Side>> table_sides_;
};

}  // namespace robustalign::detail
