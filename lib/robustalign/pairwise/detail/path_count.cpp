// The number of paths from a label to the end, and the share of all paths that pass through a label:
//
//   count(0) = 1,  count(label) = sum over its arcs of count(arc.next)
//   share(root) = count(root) / total,  and each arc hands on share(label) * count(arc.next) / count(label)
//
// Arcs lead to lower labels, so counts are made upward and shares downward.
#include <robustalign/pairwise/detail/path_count.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <cmath>
#include <numbers>

namespace robustalign::detail {
namespace {

/// ln of a sum of counts. Each is at least 1, so no logarithm is negative.
template <class Range, class Logarithm>
double log_sum(const Range& terms, Logarithm logarithm) {
  if (terms.size() == 1) return logarithm(terms[0]);
  double largest = 0;
  for (const auto& term : terms) largest = std::max(largest, logarithm(term));
  double sum = 0;
  for (const auto& term : terms) sum += std::exp(logarithm(term) - largest);
  return largest + std::log(sum);
}

}  // namespace

PathCounts count_paths(const LabelGraph& labels) {
  using boost::multiprecision::cpp_int;
  std::vector<cpp_int> counts(labels.size());
  counts[0] = 1;
  for (int label = 1; label < labels.size(); ++label) {
    for (const LabelGraph::Arc arc : labels.arcs_of(label)) counts[label] += counts[arc.next];
  }
  PathCounts result;
  cpp_int total = 0;
  for (const int root : labels.roots) {
    total += counts[root];
    result.by_root.push_back(counts[root].str());
  }
  result.total = total.str();
  return result;
}

double counting_memory(const LabelGraph& labels) {
  double bytes = 0;
  for (const double nats : log_counts(labels)) bytes += 32 + nats / std::numbers::ln2 / 4;  // limbs may be half spare
  return bytes;
}

std::vector<double> log_counts(const LabelGraph& labels) {
  std::vector<double> logs(labels.size());
  for (int label = 1; label < labels.size(); ++label) {
    logs[label] = log_sum(labels.arcs_of(label), [&](LabelGraph::Arc arc) { return logs[arc.next]; });
  }
  return logs;
}

std::vector<double> label_shares(const LabelGraph& labels, std::span<const double> log_counts) {
  std::vector<double> shares(labels.size());
  const double log_total = log_sum(labels.roots, [&](int root) { return log_counts[root]; });
  for (const int root : labels.roots) shares[root] += std::exp(log_counts[root] - log_total);
  for (int label = labels.size() - 1; label > 0; --label) {
    for (const LabelGraph::Arc arc : labels.arcs_of(label)) {
      shares[arc.next] += shares[label] * std::exp(log_counts[arc.next] - log_counts[label]);
    }
  }
  return shares;
}

std::vector<WeightedPair> pair_shares(const PathSet& set) {
  const std::vector<double> logs = log_counts(set.labels);
  const std::vector<double> shares = label_shares(set.labels, logs);
  std::vector<double> by_edge(set.graph.edges.size());
  for (int label = 1; label < set.labels.size(); ++label) {
    for (const LabelGraph::Arc arc : set.labels.arcs_of(label)) {
      by_edge[arc.edge] += shares[label] * std::exp(logs[arc.next] - logs[label]);
    }
  }
  const EdgeMask used = set.used_edges();
  std::vector<WeightedPair> terms;
  for (std::size_t k = 0; k < used.size(); ++k) {
    if (used[k] == 0) continue;
    for (const ResiduePair pair : set.graph.pairs_of(set.graph.edges[k])) terms.push_back({pair.i, pair.j, by_edge[k]});
  }
  std::ranges::stable_sort(terms, {}, &WeightedPair::pair);
  std::vector<WeightedPair> result;
  for (const WeightedPair& term : terms) {
    if (result.empty() || result.back().pair() != term.pair()) result.push_back({term.i, term.j, 0});
    result.back().weight = std::min(result.back().weight + term.weight, 1.0);
  }
  return result;
}

}  // namespace robustalign::detail
