#pragma once

#include <robustalign/ensemble/detail/learned/regime_choice.hpp>

namespace robustalign::detail {

/// The alignments within a *window*, which is an excerpt of each sequence, summed under the regimes that matter there.
struct WindowSum {
  /// The regimes are chosen as the sum goes, unless one is given.
  WindowSum(std::unique_ptr<RegimePair> window, const RegimeRequest& request, const Budget& budget,
            std::optional<std::size_t> only_regime = {});

  /// Where the window begins in the whole sequences.
  ResiduePair origin() const { return {pair->a().range().first, pair->b().range().first}; }
  /// Takes out the components of less log_weight, and lowers the odds by theirs.
  void drop_lighter_than(double log_weight);

  std::unique_ptr<RegimePair> pair;
  std::vector<RegimePair::Component> components;
  /// Of being related: ln of the weight of all alignments that have a pair.
  double log_odds = 0;
  /// The same without the Evidence, if the two have any.
  std::optional<double> log_odds_by_letters;

 private:
  void add_evidence(RegimePair::EvidenceKind kind, const RegimeRequest& request, const Budget& budget);
};

/// ln Z with the empty alignment too, at the weight that the prior of being related gives it.
double log_total(double log_odds, double prior);

/// The match probabilities of two whole sequences of these lengths, from windows that follow each other in both.
/// Its log_z is left at 0.
Posterior mixed_posterior(std::span<WindowSum> windows, int m, int n, const RegimeRequest& request, double prior);

/// The windows of the *principal* alignment, in order: the one with the most sure pairs.
///
/// That is nearly always `whole`. But one regime and one order cannot hold both a shared tag and a distant domain, and
/// the tag may weigh more. So if the sure pairs of `whole` leave a window that has more of them, that window is taken.
/// Those of `whole` are kept beside it if the order allows. The sequences are those that `whole` was summed over.
std::vector<WindowSum> principal_windows(WindowSum whole, const LearnedWeights& model, const Prepared& a,
                                         const Prepared& b, const RegimeRequest& request, const Budget& budget);

}  // namespace robustalign::detail
