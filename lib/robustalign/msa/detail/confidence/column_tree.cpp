#include <robustalign/msa/detail/confidence/column_tree.hpp>

#include <robustalign/msa/detail/tuning.hpp>

#include <algorithm>
#include <climits>
#include <tuple>
#include <utility>

namespace robustalign::detail {

int ColumnTree::set_of(int leaf) const {
  while (leaves_[leaf].parent != leaf) leaf = leaves_[leaf].parent;
  return leaf;
}

void ColumnTree::unite(int a, int b) {
  a = set_of(a);
  b = set_of(b);
  if (a == b) return;
  if (leaves_[a].size < leaves_[b].size) std::swap(a, b);
  const int join = static_cast<int>(joins_.size());
  joins_.push_back({leaves_[a].node, leaves_[b].node});
  leaves_[b].parent = a;
  leaves_[b].joined_at = join;
  leaves_[a].size += leaves_[b].size;
  leaves_[a].node = static_cast<int>(leaves_.size()) + join;
}

// Links get later on the way up. So the two walks meet if the earlier link is always taken, and the last link taken is
// the one that put both in one set.
int ColumnTree::join_of(int u, int v) const {
  int join = 0;
  while (u != v) {
    if (leaves_[v].joined_at < leaves_[u].joined_at) std::swap(u, v);
    join = leaves_[u].joined_at;
    u = leaves_[u].parent;
  }
  return join;
}

void ColumnTree::contract(std::vector<Edge>& edges) {
  first_edge_.assign(leaves_.size(), -1);
  next_edge_.resize(edges.size());
  for (int k = 0; k < std::ssize(edges); ++k) {
    Edge& edge = edges[k];
    std::tie(edge.u, edge.v) = std::minmax({set_of(edge.u), set_of(edge.v)});
    if (edge.u != edge.v) next_edge_[k] = std::exchange(first_edge_[edge.u], k);
  }
  contracted_.clear();
  edge_to_.assign(leaves_.size(), -1);
  for (const int first : first_edge_) {
    const auto own_edges = static_cast<int>(contracted_.size());
    for (int k = first; k >= 0; k = next_edge_[k]) {
      const Edge edge = edges[k];
      if (edge_to_[edge.v] < own_edges) {
        edge_to_[edge.v] = static_cast<int>(contracted_.size());
        contracted_.push_back(edge);
      } else {
        contracted_[edge_to_[edge.v]].score += edge.score;
        contracted_[edge_to_[edge.v]].pairs += edge.pairs;
      }
    }
  }
  edges.swap(contracted_);
}

void ColumnTree::build(int leaves, std::vector<Edge>& edges) {
  leaves_.clear();
  joins_.clear();
  for (int leaf = 0; leaf < leaves; ++leaf) leaves_.push_back({leaf, INT_MAX, 1, leaf});
  const auto is_whole = [&] { return std::ssize(joins_) + 1 >= leaves; };
  for (const float level : tuning::kColumnTreeLevels) {
    const auto end =
        std::partition(edges.begin(), edges.end(), [&](Edge edge) { return edge.score >= level * edge.pairs; });
    if (end == edges.begin()) continue;
    std::ranges::sort(edges.begin(), end, {},
                      [](Edge edge) { return std::tuple(-edge.score / edge.pairs, edge.u, edge.v); });
    for (auto edge = edges.begin(); edge != end && !is_whole(); ++edge) unite(edge->u, edge->v);
    if (is_whole()) return;
    contract(edges);
  }
  const auto largest = static_cast<int>(std::ranges::max_element(leaves_, {}, &Leaf::size) - leaves_.begin());
  for (int leaf = 0; leaf < leaves; ++leaf) unite(largest, leaf);
}

}  // namespace robustalign::detail
