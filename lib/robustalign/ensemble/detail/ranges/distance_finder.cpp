#include <robustalign/ensemble/detail/ranges/distance_finder.hpp>

#include <robustalign/ensemble/detail/ranges/likelihood.hpp>

#include <deque>

namespace robustalign::detail {
namespace {

/// Values at consecutive nodes, and Lagrange's polynomial through the nearest of them in between.
struct NodeValues {
  static constexpr int kFewest = 5;
  static constexpr int kMostUsed = 6;

  int first;
  std::deque<double> values;

  int last() const { return first + static_cast<int>(values.size()) - 1; }
  double operator()(double node) const {
    const int used = std::min(kMostUsed, last() - first + 1);
    const int from = std::clamp(static_cast<int>(node) + 1 - used / 2, first, last() + 1 - used);
    double sum = 0;
    for (int k = from; k < from + used; ++k) {
      double term = values[k - first];
      for (int other = from; other < from + used; ++other) term *= other == k ? 1 : (node - other) / (k - other);
      sum += term;
    }
    return sum;
  }
};

}  // namespace

double DistanceFinder::distance_at(double node) {
  return kAnyDistance.low * std::pow(kAnyDistance.high / kAnyDistance.low, node / (kNodes - 1));
}

const Weights& DistanceFinder::weights_at(int node) const {
  return weights_.get(node, [&] { return Weights(family_.at(Pam{distance_at(node)}), beta_); });
}

int DistanceFinder::likeliest_node(const Grid& grid, const Alignment& guide) const {
  const auto weight_at = [&](int node) {
    const Weights& weights = weights_at(node);
    Wide product(1);
    for (const auto [i, j] : guide) product *= weights.match[grid.a[i] * weights.codes + grid.b[j]];
    return product;
  };
  // A hill climb, which takes the product of the odds to have one peak.
  int node = 3 * kNodes / 4;
  Wide best = weight_at(node);
  for (const int direction : {-1, 1}) {
    for (Wide next; node + direction >= 0 && node + direction < kNodes && best < (next = weight_at(node + direction));
         node += direction)
      best = next;
  }
  return node;
}

double DistanceFinder::rough_distance(const Grid& grid, const Alignment& guide) const {
  return distance_at(likeliest_node(grid, guide));
}

LikelyDistance DistanceFinder::find(const Grid& grid, const Alignment& guide, const Budget& budget) const {
  const auto likelihood = [&](int node) { return log_likelihood_of(grid, weights_at(node), budget); };
  const int start = likeliest_node(grid, guide);
  NodeValues curve{start, {likelihood(start)}};
  // The curve gains nodes until both ends lie outside the interval, and then at the higher end until it has enough
  // nodes.
  while (true) {
    const double level = std::ranges::max(curve.values) - kHalfChiSquare95;
    const double left = curve.first > 0 ? curve.values.front() : -HUGE_VAL;
    const double right = curve.last() + 1 < kNodes ? curve.values.back() : -HUGE_VAL;
    if (!(std::max(left, right) >= level) && std::ssize(curve.values) >= NodeValues::kFewest) break;
    if (left > right || curve.last() + 1 == kNodes) {
      curve.values.push_front(likelihood(--curve.first));
    } else {
      curve.values.push_back(likelihood(curve.last() + 1));
    }
  }
  const LikelihoodCurve likelihoods{
      curve,
      1.0 * curve.first,
      1.0 * curve.last(),
      {.parts = curve.last() - curve.first, .peak_bits = 20, .may_keep_start = false, .steps = 1, .halvings = 20}};
  const double peak = likelihoods.peak();
  const auto [low, high] = likelihoods.within(kHalfChiSquare95, peak);
  return {distance_at(peak), {distance_at(low), distance_at(high)}};
}

}  // namespace robustalign::detail
