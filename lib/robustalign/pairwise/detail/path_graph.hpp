#pragma once

#include <robustalign/pairwise/detail/grid.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace robustalign::detail {

/// Edges that leave a node in this order lead to alignments in lexicographic order.
enum class FirstMove : std::uint8_t { finish, match, right, down };

/// A stretch of a path through the grid.
struct Edge {
  int from = 0;
  int to = 0;
  int first_pair = 0;
  int pair_count = 0;
  Gaps gaps;
  FirstMove first_move = FirstMove::match;
};

/// Some of the grid's paths, from node 0 to the last node. Edges lead to higher nodes, and each
/// comes after all that enter its start.
struct PathGraph {
  int nodes = 0;
  std::vector<Edge> edges;
  std::vector<ResiduePair> pairs;

  int sink() const { return nodes - 1; }
  std::span<const ResiduePair> pairs_of(const Edge& edge) const {
    return std::span(pairs).subspan(edge.first_pair, edge.pair_count);
  }
  double bytes() const { return static_cast<double>(edges.size() * sizeof(Edge) + pairs.size() * sizeof(ResiduePair)); }
};

/// One flag for each edge of a graph.
using EdgeMask = std::vector<std::uint8_t>;

/// The paths that use only kept edges, with each unbranched stretch as one edge. Edges are sorted
/// by their start, then by their first move; the functions below need that.
PathGraph simplified(const PathGraph& graph, EdgeMask keep);
/// The same in place, for a graph that is simplified already.
void keep_only(PathGraph& graph, EdgeMask keep);

/// The part between two nodes that every path visits, and no such node between them.
struct Region {
  int first_node = 0;
  int last_node = 0;
  int first_edge = 0;
  int end_edge = 0;

  int edge_count() const { return end_edge - first_edge; }
};

inline Region whole(const PathGraph& graph) {
  return {0, graph.sink(), 0, static_cast<int>(graph.edges.size())};
}

std::vector<Region> regions(const PathGraph& graph);

/// The pairs on every path.
Alignment shared_pairs(const PathGraph& graph);

}  // namespace robustalign::detail
