#pragma once

#include <robustalign/ensemble/posterior.hpp>

namespace robustalign::detail {

/// From the sum of p and the sum of -p ln p over a residue's pairs.
PositionSummary summarise_position(double matched, double match_entropy);

/// Collects those two sums for each residue of both sequences.
class PositionSums {
 public:
  PositionSums(int m, int n) : a_(m), b_(n) {}

  void add(const WeightedPair& pair);
  /// Fills Posterior::a and b.
  void store(Posterior& posterior) const;

 private:
  struct Sums {
    double matched = 0;
    double entropy = 0;
  };
  std::vector<Sums> a_;
  std::vector<Sums> b_;
};

/// Fills Posterior::a and b from the pairs that the posterior lists.
void summarise_positions(Posterior& posterior, int m, int n);

}  // namespace robustalign::detail
