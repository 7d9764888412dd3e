#pragma once

#include <span>
#include <vector>

namespace robustalign::detail {

/// A binary tree of the residues of one column, which joins the likeliest homologs first. Each column has its own,
/// since rows that share an exon need not be a clade. The n leaves are nodes 0 to n - 1, and join k is node n + k.
///
/// It is average linkage over the pairs that were compared. The means are brought up to date only at a few falling
/// levels, so the time grows with those pairs, and not with the square of the leaves.
class ColumnTree {
 public:
  struct Edge {
    int u = 0;
    int v = 0;
    /// From 0 to 1 for each pair of leaves that the edge stands for.
    float score = 0;
    float pairs = 1;
  };
  struct Join {
    int left = 0;
    int right = 0;
  };

  /// Replaces the tree, and uses up the edges. Parts that no edge connects join the largest part last.
  void build(int leaves, std::vector<Edge>& edges);

  std::span<const Join> joins() const { return joins_; }
  /// The number of the join at which two different leaves meet.
  int join_of(int u, int v) const;

 private:
  int set_of(int leaf) const;
  void unite(int a, int b);
  /// Leaves one edge between any two sets.
  void contract(std::vector<Edge>& edges);

  // Disjoint sets by size, without path compression, so that the links still tell when two leaves met.
  struct Leaf {
    int parent;
    /// The join that gave it a parent.
    int joined_at;
    /// Of its set, while it has no parent: the number of leaves, and the node of the tree.
    int size;
    int node;
  };
  std::vector<Leaf> leaves_;
  std::vector<Join> joins_;
  // Working room of contract().
  std::vector<int> first_edge_;
  std::vector<int> next_edge_;
  std::vector<int> edge_to_;
  std::vector<Edge> contracted_;
};

}  // namespace robustalign::detail
