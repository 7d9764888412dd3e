#pragma once

#include <robustalign/pairwise/detail/path_graph.hpp>

namespace robustalign::detail {

/// Some of a graph's paths, held without listing them. A label stands for a set of paths from one
/// node to the end. Label 0 is the end itself, and every step leads to a lower label.
struct LabelGraph {
  struct Step {
    int edge = 0;
    int next = 0;
  };

  /// Of each label, in the order of their edges.
  std::vector<Step> steps;
  std::vector<int> first_step{0, 0};
  /// The labels of whole paths: one for each class.
  std::vector<int> roots;

  int size() const { return static_cast<int>(first_step.size()) - 1; }
  std::span<const Step> steps_of(int label) const {
    return std::span(steps).subspan(first_step[label], first_step[label + 1] - first_step[label]);
  }
  /// Makes a label with no steps yet.
  int add_label() {
    first_step.push_back(first_step.back());
    return size() - 1;
  }
  /// To the newest label.
  void add_step(Step step) {
    steps.push_back(step);
    ++first_step.back();
  }
  double bytes() const { return static_cast<double>(steps.size() * sizeof(Step) + first_step.size() * sizeof(int)); }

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
