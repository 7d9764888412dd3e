#pragma once

#include <robustalign/msa/detail/backbone/consistency.hpp>

namespace robustalign::detail {

/// Lets a third sequence count for a pair by how well it aligns with both. Otherwise the many members of one clade
/// outvote what two members of another say of each other. With r = max(expected accuracy, kChanceAccuracy)^power:
///
///   P(xy) <- [(w_x + w_y) r_xy P(xy) + sum over z of v_z r_xz r_zy P(xz) P(zy)] / [the same with every P at 1]
///
/// which is more_consistent() on r P, with another divisor. Lists are in the order of all_pairs().
class Relevance {
 public:
  /// `accuracy` is square.
  Relevance(std::span<const double> accuracy, std::span<const SequenceWeight> weights, double power);

  /// The mean of r over all pairs of members.
  double mean() const { return mean_; }
  void weigh(std::span<Matches> matches) const;
  /// Takes the result of more_consistent(), and drops what ends below `cutoff`.
  void normalise(std::span<Matches> matches, double cutoff) const;

 private:
  float of(int x, int y) const { return relevance_[x * weights_.size() + y]; }

  std::span<const SequenceWeight> weights_;
  std::vector<SequencePair> pairs_;
  std::vector<float> relevance_;
  double mean_ = 0;
};

}  // namespace robustalign::detail
