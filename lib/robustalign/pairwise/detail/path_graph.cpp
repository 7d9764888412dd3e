#include <robustalign/pairwise/detail/path_graph.hpp>

#include <utility>

namespace robustalign::detail {
namespace {

struct Node {
  int in = 0;
  int out = 0;
  int edge_out = 0;
  /// In the simplified graph; -1 if paths only pass through.
  int number = -1;
};

/// Clears the edges that lie on no whole path, and counts the rest. It is written without
/// branches, which would be taken at random.
std::vector<Node> trim(const PathGraph& graph, std::span<std::uint8_t> keep) {
  std::vector<Node> nodes(graph.nodes);
  const std::span<const Edge> edges = graph.edges;
  nodes.front().in = nodes.back().out = 2;  // as at a branch, so that both ends stay
  for (std::size_t k = 0; k < keep.size(); ++k) {
    const int kept = keep[k] & static_cast<int>(nodes[edges[k].from].in > 0);
    nodes[edges[k].to].in += kept;
    keep[k] = kept;
  }
  for (std::size_t k = keep.size(); k-- > 0;) {
    const int kept = keep[k] & static_cast<int>(nodes[edges[k].to].out > 0);
    Node& from = nodes[edges[k].from];
    from.out += kept;
    from.edge_out = std::max(from.edge_out, kept * static_cast<int>(k));
    keep[k] = kept;
  }
  return nodes;
}

}  // namespace

// A node with one edge in and one out is dropped, and its two edges become one.
PathGraph simplified(const PathGraph& graph, EdgeMask keep) {
  std::vector<Node> nodes = trim(graph, keep);
  PathGraph result;
  int edge_count = 0;
  for (Node& node : nodes) {
    if (node.in == 0 || node.out == 0 || node.in + node.out == 2) continue;
    node.number = result.nodes++;
    node.edge_out = edge_count;  // from here on, where its next edge goes
    edge_count += node.out;
  }
  result.edges.resize(nodes.back().edge_out);
  int kept_pairs = 0;
  for (std::size_t k = 0; k < keep.size(); ++k) kept_pairs += keep[k] * graph.edges[k].pair_count;
  result.pairs.resize(kept_pairs);
  int pair_count = 0;
  for (std::size_t k = 0; k < keep.size(); ++k) {
    const Edge* part = &graph.edges[k];
    Node& from = nodes[part->from];
    if (keep[k] == 0 || from.number < 0) continue;
    Edge* joined = &result.edges[from.edge_out++];
    // Insertion sort among the node's edges; a slot that is not yet filled has `to` 0.
    for (; joined != result.edges.data() && joined[-1].to > 0 && joined[-1].from == from.number &&
           joined[-1].first_move > part->first_move;
         --joined) {
      *joined = joined[-1];
    }
    joined->from = from.number;
    joined->first_move = part->first_move;
    joined->first_pair = pair_count;
    Gaps gaps;
    for (;; part = &graph.edges[nodes[part->to].edge_out]) {
      for (const ResiduePair pair : graph.pairs_of(*part)) result.pairs[pair_count++] = pair;
      gaps = gaps + part->gaps;
      if (nodes[part->to].number >= 0) break;
    }
    joined->to = nodes[part->to].number;
    joined->pair_count = pair_count - joined->first_pair;
    joined->gaps = gaps;
  }
  return result;
}

void keep_only(PathGraph& graph, EdgeMask keep) {
  if (std::ranges::find(keep, 0) != keep.end()) graph = simplified(graph, std::move(keep));
}

// Edges come in order of their starts. Every path visits a node just if no edge from an earlier one leads past it.
std::vector<Region> regions(const PathGraph& graph) {
  std::vector<Region> found;
  for (int k = 0; k < std::ssize(graph.edges); ++k) {
    const Edge& edge = graph.edges[k];
    if (found.empty() || edge.from == found.back().last_node) found.push_back({edge.from, edge.to, k, k});
    found.back().last_node = std::max(found.back().last_node, edge.to);
    found.back().end_edge = k + 1;
  }
  return found;
}

Alignment shared_pairs(const PathGraph& graph) {
  Alignment shared;
  for (const Region& region : regions(graph)) {
    const auto edges = std::span(graph.edges).subspan(region.first_edge, region.edge_count());
    const std::span<const ResiduePair> pairs = graph.pairs_of(edges.back());
    if (edges.size() == 1) {
      shared.insert(shared.end(), pairs.begin(), pairs.end());
      continue;
    }
    // Branches that meet again in a pair all hold it.
    const auto ends_alike = [&](const Edge& edge) {
      return edge.to != region.last_node || (edge.pair_count > 0 && graph.pairs_of(edge).back() == pairs.back());
    };
    if (!pairs.empty() && std::ranges::all_of(edges, ends_alike)) shared.push_back(pairs.back());
  }
  return shared;
}

}  // namespace robustalign::detail
