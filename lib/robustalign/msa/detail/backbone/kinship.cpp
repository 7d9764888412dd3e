#include <robustalign/msa/detail/backbone/kinship.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

/// The first of the largest.
std::vector<int> largest_connected_set(std::span<const double> log_odds, int count) {
  const double clear = 2 + std::log(count);  // nats; each member has this many chances of a false link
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

}  // namespace

double logistic(double log_odds) {
  return 1 / (1 + std::exp(-log_odds));
}

Kinship kinship_of(std::span<const double> log_odds, int count) {
  if (count == 1) return {{1}, true};
  std::vector<int> family = largest_connected_set(log_odds, count);
  Kinship kinship{{}, 2 * std::ssize(family) > count};
  if (family.size() == 1) {
    family.clear();
    for (int x = 0; x < count; ++x) family.push_back(x);
  }
  // odds(x) = (mean over y of sqrt(odds(x, y)))^2, so that one lucky pair counts for less than in a plain mean.
  for (int x = 0; x < count; ++x) {
    double sum = 0;
    int compared = 0;
    for (const int y : family) {
      const double of_pair = log_odds[static_cast<std::size_t>(x) * count + y];
      if (y == x || std::isnan(of_pair)) continue;
      sum += std::exp(std::min(of_pair, 100.0) / 2);
      ++compared;
    }
    kinship.related.push_back(compared > 0 ? logistic(2 * std::log(sum / compared)) : 0);
  }
  return kinship;
}

}  // namespace robustalign::detail
