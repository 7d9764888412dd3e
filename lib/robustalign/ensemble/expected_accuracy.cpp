#include <robustalign/ensemble/posterior.hpp>

#include <algorithm>

namespace robustalign {

Alignment expected_accuracy_alignment(std::span<const WeightedPair> pairs, double threshold) {
  struct Link {
    double gain = 0;
    int last = -1;
  };
  int columns = 0;
  for (const WeightedPair& pair : pairs) columns = std::max(columns, pair.j + 1);
  // The best chain that ends in (i, j) gains p(i, j) - threshold + max(0, the gains at all i' < i, j' < j).
  // A Fenwick tree over the columns gives that maximum, for the rows so far. A node's parent covers its columns too,
  // so an update can stop at the first node that it does not improve.
  std::vector<Link> tree(columns + 1);
  const auto best_before = [&](int column) {
    Link best;
    for (int k = column; k > 0; k &= k - 1) best = tree[k].gain > best.gain ? tree[k] : best;
    return best;
  };
  std::vector<int> previous(pairs.size());
  for (std::size_t first = 0, end = 0; first < pairs.size(); first = end) {
    while (end < pairs.size() && pairs[end].i == pairs[first].i) ++end;
    // From the right, so that no pair can follow one of its own row.
    for (std::size_t k = end; k-- > first;) {
      if (pairs[k].weight <= threshold) continue;
      const Link before = best_before(pairs[k].j);
      previous[k] = before.last;
      const Link chain{before.gain + pairs[k].weight - threshold, static_cast<int>(k)};
      for (int node = pairs[k].j + 1; node <= columns && chain.gain > tree[node].gain; node += node & -node)
        tree[node] = chain;
    }
  }
  Alignment alignment;
  for (int k = best_before(columns).last; k >= 0; k = previous[k]) alignment.push_back({pairs[k].i, pairs[k].j});
  std::ranges::reverse(alignment);
  return alignment;
}

}  // namespace robustalign
