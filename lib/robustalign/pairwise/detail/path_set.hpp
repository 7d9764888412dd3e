#pragma once

#include <robustalign/pairwise/detail/path_graph.hpp>

namespace robustalign::detail {

/// Some of a graph's paths, held without listing them. A label stands for a set of paths from one
/// node to the end. Label 0 is the end itself, and every arc leads to a lower label.
struct LabelGraph {
  struct Arc {
    int edge = 0;
    int next = 0;
  };

  /// Of each label, in the order of their edges.
  std::vector<Arc> arcs;
  std::vector<int> first_arc{0, 0};
  /// The labels of whole paths: one for each class.
  std::vector<int> roots;

  int size() const { return static_cast<int>(first_arc.size()) - 1; }
  std::span<const Arc> arcs_of(int label) const {
    return std::span(arcs).subspan(first_arc[label], first_arc[label + 1] - first_arc[label]);
  }
  /// Makes a label with no arcs yet.
  int add_label() {
    first_arc.push_back(first_arc.back());
    return size() - 1;
  }
  /// To the newest label.
  void add_arc(Arc arc) {
    arcs.push_back(arc);
    ++first_arc.back();
  }
  double bytes() const { return static_cast<double>(arcs.size() * sizeof(Arc) + first_arc.size() * sizeof(int)); }

  /// Keeps the labels that `held` reach, in order, and returns their new numbers by old.
  std::vector<int> keep_reached(std::span<const int> held);
  /// Keeps what the roots reach.
  void drop_unreached();
};

struct PathSet {
  PathGraph graph;
  LabelGraph labels;

  /// As one class. The graph is simplified.
  static PathSet of_all_paths(PathGraph graph);
  /// Each as a class.
  static PathSet of_alignments(const Grid& grid, std::span<const Alignment> alignments);

  /// The lexicographically first of a label's paths.
  Alignment first_path(int label) const;
  EdgeMask used_edges() const;
};

}  // namespace robustalign::detail
