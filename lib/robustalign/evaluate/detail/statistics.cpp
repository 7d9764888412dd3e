#include <robustalign/evaluate/detail/statistics.hpp>

#include <robustalign/support/detail/random.hpp>

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <numeric>

namespace robustalign::detail {
namespace {

/// The places of the values, from 0, the least value first. Equal ones keep their order.
std::vector<std::size_t> rising_order(std::span<const double> values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return values[k]; });
  return order;
}

struct Ranks {
  /// From 1; equal values share the mean of theirs.
  std::vector<double> ranks;
  /// The sum of t^3 - t over the runs of t equal values.
  double ties = 0;
};

Ranks ranks_of(std::span<const double> values) {
  const std::vector<std::size_t> order = rising_order(values);
  Ranks result{std::vector<double>(values.size())};
  // The run [first, end) has ranks first + 1 to end.
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && values[order[end]] == values[order[first]]) ++end;
    for (std::size_t k = first; k < end; ++k) result.ranks[order[k]] = static_cast<double>(first + end + 1) / 2;
    const auto run = static_cast<double>(end - first);
    result.ties += run * run * run - run;
  }
  return result;
}

}  // namespace

MeanEstimate bootstrap_mean(std::span<const double> values, std::uint64_t seed, std::span<const double> weights) {
  constexpr std::size_t kResamples = 2000;
  const auto mean_of = [&](auto pick) {
    double sum = 0;
    double total = 0;
    for (std::size_t draw = 0; draw < values.size(); ++draw) {
      const std::size_t k = pick(draw);
      const double weight = weights.empty() ? 1 : weights[k];
      sum += weight * values[k];
      total += weight;
    }
    return sum / total;
  };
  Random random(seed, 0);
  std::vector<double> means(kResamples);
  for (double& mean : means) mean = mean_of([&](std::size_t) { return random.below(values.size()); });
  std::ranges::sort(means);
  return {mean_of(std::identity{}), means[kResamples / 40], means[kResamples - 1 - kResamples / 40]};
}

TestResult friedman_test(std::span<const std::vector<double>> treatments) {
  const auto k = static_cast<double>(treatments.size());
  const auto n = static_cast<double>(treatments[0].size());
  std::vector<double> rank_sums(treatments.size());
  std::vector<double> block(treatments.size());
  double ties = 0;
  for (std::size_t b = 0; b < treatments[0].size(); ++b) {
    std::ranges::transform(treatments, block.begin(), [&](const std::vector<double>& values) { return values[b]; });
    const Ranks ranked = ranks_of(block);
    std::ranges::transform(rank_sums, ranked.ranks, rank_sums.begin(), std::plus{});
    ties += ranked.ties;
  }
  // With k treatments, n blocks and rank sums R, this is about chi-squared with k - 1 degrees of freedom:
  //
  //   Q = 12 sum of (R - n (k + 1) / 2)^2 / (n k (k + 1) - ties / (k - 1))
  //
  // The divisor is 0 only if every block is all ties, and then the sum is 0 too.
  double spread = 0;
  for (const double sum : rank_sums) spread += std::pow(sum - n * (k + 1) / 2, 2);
  if (spread == 0) return {};
  const double statistic = 12 * spread / (n * k * (k + 1) - ties / (k - 1));
  return {statistic, boost::math::gamma_q((k - 1) / 2, statistic / 2)};
}

TestResult wilcoxon_test(std::span<const double> first, std::span<const double> second) {
  std::vector<double> sizes;
  std::vector<bool> positive;
  for (std::size_t k = 0; k < first.size(); ++k) {
    if (first[k] == second[k]) continue;
    sizes.push_back(std::abs(first[k] - second[k]));
    positive.push_back(first[k] > second[k]);
  }
  if (sizes.empty()) return {};
  const Ranks ranked = ranks_of(sizes);
  const auto n = static_cast<double>(sizes.size());
  double above = 0;
  for (std::size_t k = 0; k < sizes.size(); ++k) above += positive[k] ? ranked.ranks[k] : 0;
  const double statistic = std::min(above, n * (n + 1) / 2 - above);

  // Under the null hypothesis each rank is positive with probability 1/2, on its own. So the sum of the positive ranks
  // is symmetric about n (n + 1) / 4, and p is twice its lower tail.
  constexpr std::size_t kMostForExact = 50;
  if (sizes.size() > kMostForExact || sizes.size() < first.size() || ranked.ties > 0) {
    const double variance = n * (n + 1) * (2 * n + 1) / 24 - ranked.ties / 48;
    return {statistic, std::erfc((n * (n + 1) / 4 - statistic) / std::sqrt(2 * variance))};
  }
  // subsets[s] counts the subsets of the ranks so far whose sum is s. Going down in s uses each rank at most once.
  std::vector<double> subsets(static_cast<std::size_t>(statistic) + 1);
  subsets[0] = 1;
  for (std::size_t rank = 1; rank <= sizes.size(); ++rank) {
    for (std::size_t sum = subsets.size() - 1; sum >= rank; --sum) subsets[sum] += subsets[sum - rank];
  }
  return {statistic, std::min(1.0, 2 * std::accumulate(subsets.begin(), subsets.end(), 0.0) / std::exp2(n))};
}

std::vector<double> holm_corrected(std::span<const double> p_values) {
  const std::vector<std::size_t> order = rising_order(p_values);
  std::vector<double> corrected(p_values.size());
  // With the m values in rising order, from 0: corrected(r) = min(1, the greatest (m - s) p(s) for s <= r).
  double greatest = 0;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    greatest = std::max(greatest, static_cast<double>(order.size() - rank) * p_values[order[rank]]);
    corrected[order[rank]] = std::min(1.0, greatest);
  }
  return corrected;
}

}  // namespace robustalign::detail
