#include <robustalign/ensemble/detail/positions.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {

PositionSummary summarise_position(double matched, double match_entropy) {
  const double gap = std::clamp(1 - matched, 0.0, 1.0);
  return {gap, std::max(0.0, match_entropy - (gap > 0 ? gap * std::log(gap) : 0))};
}

void PositionSums::add(const WeightedPair& pair) {
  if (pair.weight <= 0) return;
  const double entropy = -pair.weight * std::log(pair.weight);
  for (Sums* sums : {&a_[pair.i], &b_[pair.j]}) *sums = {sums->matched + pair.weight, sums->entropy + entropy};
}

void PositionSums::store(Posterior& posterior) const {
  for (const Sums sums : a_) posterior.a.push_back(summarise_position(sums.matched, sums.entropy));
  for (const Sums sums : b_) posterior.b.push_back(summarise_position(sums.matched, sums.entropy));
}

void summarise_positions(Posterior& posterior, int m, int n) {
  PositionSums sums(m, n);
  for (const WeightedPair& pair : posterior.pairs) sums.add(pair);
  sums.store(posterior);
}

}  // namespace robustalign::detail
