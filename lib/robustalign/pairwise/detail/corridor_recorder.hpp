#pragma once

#include <robustalign/pairwise/detail/corridor.hpp>
#include <robustalign/pairwise/detail/tuning.hpp>

#include <limits>

namespace robustalign::detail {

/// Collects the corridor's edges, and gives up a stretch that outgrows its share of the memory.
class CorridorRecorder {
 public:
  CorridorRecorder(const Grid& grid, const Alignment* reference, std::size_t max_edges)
      : grid_(grid), reference_(reference), max_edges_(max_edges) {
    graph_.nodes = 1;
  }

  /// An edge into the node that the next call of add_node() makes.
  void add_gap(int from, Gaps gaps, FirstMove move) {
    if (recording_) add_edge(from, 0, gaps, move);
  }
  void add_match(int from, Gaps gaps) {
    started_since_neck_ |= from == 0;
    if (recording_) add_edge(from, 1, gaps, FirstMove::match);
  }
  int add_node() { return recording_ ? graph_.nodes++ : kUnrecorded; }
  int add_node(ResiduePair pair) {
    if (recording_) graph_.pairs.push_back(pair);
    return add_node();
  }
  /// Moves the newest node on by a pair, if one edge enters it and none leaves.
  bool lengthen(int node, ResiduePair pair) {
    std::vector<Edge>& edges = graph_.edges;
    if (!recording_ || edges.size() < 2 || edges.back().to != node || edges[edges.size() - 2].to == node ||
        (!finishes_.empty() && finishes_.back().from == node)) {
      return false;
    }
    ++edges.back().pair_count;
    graph_.pairs.push_back(pair);
    return true;
  }
  void add_finish(int from, Gaps gaps) {
    finished_since_neck_ = true;
    if (recording_) finishes_.push_back({from, 0, 0, 0, gaps, FirstMove::finish});
  }

  /// Marks a pair of the reference that is all that lives in its row. Returns its node.
  int add_neck(ResiduePair pair, int node) {
    if (!recording_) {
      bridge_to(pair.i + 1);
      node = graph_.nodes++;
    }
    neck_ = {node, pair.i + 1, graph_.edges.size(), graph_.pairs.size(), finishes_.size()};
    started_since_neck_ = finished_since_neck_ = false;
    return node;
  }

  void check_size() {
    const std::size_t share = reference_ == nullptr ? max_edges_ : (max_edges_ - std::min(max_edges_, neck_.edges)) / 2;
    const std::size_t since_neck = graph_.edges.size() - neck_.edges + finishes_.size() - neck_.finishes;
    if (!recording_ || since_neck <= std::max(share, tuning::kAlwaysRecorded)) return;
    recording_ = false;
    graph_.nodes = neck_.node + 1;
    graph_.edges.resize(neck_.edges);
    graph_.pairs.resize(neck_.pairs);
    finishes_.resize(neck_.finishes);
  }
  bool recording() const { return recording_; }

  Corridor finish() {
    if (!recording_) bridge_to(grid_.m() + 1);
    for (Edge& edge : finishes_) edge.to = graph_.nodes;
    graph_.edges.insert(graph_.edges.end(), finishes_.begin(), finishes_.end());
    ++graph_.nodes;
    return {simplified(graph_, EdgeMask(graph_.edges.size(), 1)), abandoned_};
  }

 private:
  static constexpr int kUnrecorded = std::numeric_limits<int>::max();

  /// Field by field: a whole Edge would be put together on the stack, and reading that back stalls.
  void add_edge(int from, int pair_count, Gaps gaps, FirstMove move) {
    Edge& edge = graph_.edges.emplace_back();
    edge.from = from;
    edge.to = graph_.nodes;
    edge.first_pair = static_cast<int>(graph_.pairs.size());
    edge.pair_count = pair_count;
    edge.gaps = gaps;
    edge.first_move = move;
  }

  /// Crosses the abandoned rows by the reference's pairs. Its gaps are left out, so the edge has no score.
  void bridge_to(int end_row) {
    Edge bridge{neck_.node, graph_.nodes, static_cast<int>(graph_.pairs.size())};
    if (reference_ != nullptr) {
      const auto first = std::ranges::lower_bound(*reference_, neck_.row, {}, &ResiduePair::i);
      const auto end = std::ranges::lower_bound(*reference_, end_row, {}, &ResiduePair::i);
      graph_.pairs.insert(graph_.pairs.end(), first, end);
      bridge.pair_count = static_cast<int>(end - first);
    }
    graph_.edges.push_back(bridge);
    abandoned_.push_back({started_since_neck_ ? 0 : neck_.row, finished_since_neck_ ? grid_.m() : end_row});
    recording_ = true;
  }

  /// The last neck, and the sizes of the lists there.
  struct Neck {
    int node = 0;
    int row = 0;
    std::size_t edges = 0;
    std::size_t pairs = 0;
    std::size_t finishes = 0;
  };

  const Grid& grid_;
  const Alignment* reference_;
  std::size_t max_edges_;
  PathGraph graph_;
  std::vector<Edge> finishes_;
  std::vector<RowSpan> abandoned_;
  Neck neck_;
  bool recording_ = true;
  bool started_since_neck_ = false;
  bool finished_since_neck_ = false;
};

}  // namespace robustalign::detail
