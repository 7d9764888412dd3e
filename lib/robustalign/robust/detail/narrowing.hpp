#pragma once

#include <robustalign/robust/detail/coarse_bounds.hpp>
#include <robustalign/robust/detail/search.hpp>
#include <robustalign/support/detail/scratch.hpp>

namespace robustalign::detail {

/// The edges of a path, in order.
using EdgePath = std::vector<int>;

/// The regions that offer a choice and were recorded whole, smallest first, so that a hard one cannot use up the
/// limits before the easy ones have had their turn.
std::vector<Region> open_regions(const Corridor& corridor);

/// Finds edges of a graph that no maximal path uses, by the corridor's own test with other references.
class Narrowing {
 public:
  Narrowing(const PathGraph& graph, const Layers& layers, Search& search);

  /// Whether the limits leave room for one.
  static bool fits(const PathGraph& graph, const Layers& layers, const Search& search);

  /// The work that follows is on this region, which has not had its turn.
  void turn_to(const Region& region);
  /// Drops the edges that lie only on detours from `reference` which lose under every scoring.
  void measure_against(std::span<const int> reference);
  /// Does so with the best path in each layer, and between each two, while that pays.
  void measure_against_optima();
  EdgeMask take_kept();

 private:
  using Four [[gnu::vector_size(16)]] = std::int32_t;
  struct LiveEdge {
    int edge;
    int from;
    int to;
  };

  std::vector<Four> by_move(std::span<const FixedScores<std::int32_t>> layers) const;
  /// The pairs' scores in the four layers of one vector of a row.
  Four by_position(std::span<const FixedScores<std::int32_t>> layers, std::span<const ResiduePair> pairs,
                   std::size_t vector) const;
  void score_edge(const std::vector<Four>& moves, int edge, Four* score) const;
  EdgePath best_path(std::size_t layer, std::size_t other_layer);
  /// kWidth is width_, or 0.
  template <std::size_t kWidth>
  void drop_losing_detours(std::span<const int> reference);
  void end_turn();

  const PathGraph& graph_;
  Search& search_;
  std::size_t layer_count_;
  /// Of a row of scores, in vectors.
  std::size_t width_;
  const Layers& layers_;
  int codes_;
  std::vector<Four> upper_;
  std::vector<Four> lower_;
  /// A row for each edge, and two for each node.
  Scratch scores_;
  Scratch nodes_;
  /// By node: the last pass that wrote to it, so that no pass need clear them.
  std::vector<int> marks_;
  int pass_ = 0;
  Region region_;
  std::vector<LiveEdge> live_;
  EdgeMask keep_;
};

/// Measures each wide region against its optima.
void narrow(Corridor& corridor, const Layers& layers, Search& search);

}  // namespace robustalign::detail
