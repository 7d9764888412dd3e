#include <robustalign/msa/detail/backbone/kinship.hpp>

#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

/// The largest set of members that clear relationships connect; of several such sets, the first.
std::vector<int> largest_connected_set(std::span<const double> log_odds, int count) {
  const double clear = tuning::kClearLink + std::log(count);  // each member has `count` chances of a false link
  std::vector<bool> seen(count);
  std::vector<int> largest;
  for (int first = 0; first < count; ++first) {
    if (seen[first]) continue;
    seen[first] = true;
    std::vector<int> set{first};
    for (std::size_t next = 0; next < set.size(); ++next) {
      for (int y = 0; y < count; ++y) {
        if (seen[y] || !(log_odds[static_cast<std::size_t>(set[next]) * count + y] > clear)) continue;
        seen[y] = true;
        set.push_back(y);
      }
    }
    if (set.size() > largest.size()) largest = std::move(set);
  }
  return largest;
}

/// The edges of a spanning tree of greatest expected accuracy, by Prim's method. They connect all that is connected.
std::vector<SequencePair> spanning_tree(const ComparedPairs& compared) {
  const auto accuracy = [&](SequencePair pair) { return compared.accuracy[compared.cell(pair)]; };
  std::vector<SequencePair> edges;
  for (int y = 1; y < compared.size(); ++y) edges.push_back({0, y});
  // The edges before `next` are the tree so far. Each of the others joins a member y outside it to its best x inside.
  for (auto next = edges.begin(); next != edges.end(); ++next) {
    std::iter_swap(next, std::ranges::max_element(next, edges.end(), {}, accuracy));
    for (auto edge = next + 1; edge != edges.end(); ++edge)
      edge->x = accuracy({next->y, edge->y}) > accuracy(*edge) ? next->y : edge->x;
  }
  return edges;
}

}  // namespace

Kinship kinship_of(std::span<const double> log_odds, int count) {
  if (count == 1) return {{1}, true};
  std::vector<int> family = largest_connected_set(log_odds, count);
  Kinship kinship{{}, 2 * std::ssize(family) > count};
  if (family.size() == 1) family = first_numbers(count);
  // odds(x) = (mean over y of sqrt(odds(x, y)))^2, so that one lucky pair counts for less than in a plain mean.
  for (int x = 0; x < count; ++x) {
    double sum = 0;
    int compared = 0;
    for (const int y : family) {
      const double of_pair = log_odds[static_cast<std::size_t>(x) * count + y];
      if (y == x || std::isnan(of_pair)) continue;
      sum += std::exp(std::min(of_pair, tuning::kGreatestLogOdds) / 2);
      ++compared;
    }
    kinship.related.push_back(compared > 0 ? logistic(2 * std::log(sum / compared)) : 0);
  }
  return kinship;
}

Kinship backbone_kinship(const ComparedPairs& compared, const Comparisons& learned, int threads) {
  std::vector<double> log_odds = compared.log_odds;
  const std::vector<SequencePair> edges = spanning_tree(compared);
  parallel_for(edges.size(), threads, [&](std::size_t k) {
    const auto [x, y] = edges[k];
    if (!std::isnan(log_odds[compared.cell({x, y})])) return;
    log_odds[compared.cell({x, y})] = log_odds[compared.cell({y, x})] = learned.compare(x, y).log_odds.value();
  });
  return kinship_of(log_odds, compared.size());
}

}  // namespace robustalign::detail
