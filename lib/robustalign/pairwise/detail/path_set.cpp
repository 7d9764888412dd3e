#include <robustalign/pairwise/detail/path_set.hpp>

namespace robustalign::detail {

// Mark and compact. Arcs lead to lower labels, so one pass down marks all, and one pass up renumbers in place.
std::vector<int> LabelGraph::keep_reached(std::span<const int> held) {
  constexpr int kDropped = -1;
  std::vector<int> renumbered(size(), kDropped);
  renumbered[0] = 0;
  for (const int label : held) renumbered[label] = 0;
  for (int label = size() - 1; label > 0; --label) {
    if (renumbered[label] == kDropped) continue;
    for (const Arc arc : arcs_of(label)) renumbered[arc.next] = 0;
  }
  int labels = 1;
  int kept_arcs = 0;
  for (int label = 1, begin = 0; label < std::ssize(renumbered); ++label) {
    const int end = first_arc[label + 1];
    if (renumbered[label] != kDropped) {
      for (int k = begin; k < end; ++k) arcs[kept_arcs++] = {arcs[k].edge, renumbered[arcs[k].next]};
      renumbered[label] = labels++;
      first_arc[labels] = kept_arcs;
    }
    begin = end;
  }
  arcs.resize(kept_arcs);
  first_arc.resize(labels + 1);
  return renumbered;
}

void LabelGraph::drop_unreached() {
  const std::vector<int> renumbered = keep_reached(roots);
  for (int& root : roots) root = renumbered[root];
}

// Node v gets the label sink - v.
PathSet PathSet::of_all_paths(PathGraph graph) {
  PathSet set{std::move(graph), {}};
  const std::vector<Edge>& edges = set.graph.edges;
  for (int end = static_cast<int>(edges.size()); end > 0;) {
    int first = end - 1;
    while (first > 0 && edges[first - 1].from == edges[first].from) --first;
    set.labels.add_label();
    for (int k = first; k < end; ++k) set.labels.add_arc({k, set.graph.sink() - edges[k].to});
    end = first;
  }
  set.labels.roots = {set.graph.sink()};
  return set;
}

PathSet PathSet::of_alignments(const Grid& grid, std::span<const Alignment> alignments) {
  PathSet set;
  set.graph.nodes = 2;
  for (const Alignment& alignment : alignments) {
    set.labels.roots.push_back(set.labels.add_label());
    set.labels.add_arc({static_cast<int>(set.graph.edges.size()), 0});
    set.graph.edges.push_back(
        {0, 1, static_cast<int>(set.graph.pairs.size()), static_cast<int>(alignment.size()), grid.gaps_of(alignment)});
    set.graph.pairs.insert(set.graph.pairs.end(), alignment.begin(), alignment.end());
  }
  return set;
}

Alignment PathSet::first_path(int label) const {
  Alignment alignment;
  while (label != 0) {
    const LabelGraph::Arc arc = labels.arcs_of(label).front();
    const std::span<const ResiduePair> pairs = graph.pairs_of(graph.edges[arc.edge]);
    alignment.insert(alignment.end(), pairs.begin(), pairs.end());
    label = arc.next;
  }
  return alignment;
}

EdgeMask PathSet::used_edges() const {
  EdgeMask used(graph.edges.size());
  for (const LabelGraph::Arc arc : labels.arcs) used[arc.edge] = 1;
  return used;
}

}  // namespace robustalign::detail
