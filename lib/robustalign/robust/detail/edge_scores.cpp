#include <robustalign/robust/detail/edge_scores.hpp>

#include <cmath>

namespace robustalign::detail {

ScoreRows::ScoreRows(const std::vector<std::vector<double>>& tables)
    : ScoreRows(tables.size(), tables[0].size()) {
  for (std::size_t move = 0; move < tables[0].size(); ++move) {
    for (std::size_t k = 0; k < 2 * width_; ++k) (*this)[move][k / 2][k % 2] = tables[std::min(k, scorings_ - 1)][move];
  }
  codes_ = static_cast<std::size_t>(std::sqrt(tables[0].size()));
}

void ScoreRows::add_edge(const Grid& grid, const PathGraph& graph, const Edge& edge, Two* sum) const {
  const Two* const open = (*this)[codes_ * codes_];
  const Two* const extend = open + width_;
  const std::span<const ResiduePair> pairs = graph.pairs_of(edge);
  for (std::size_t k = 0; k < width_; ++k) {
    Two total = sum[k] + open[k] * static_cast<double>(edge.gaps.opens) + extend[k] * static_cast<double>(edge.gaps.extends);
    for (const ResiduePair pair : pairs) total += (*this)[grid.a[pair.i] * codes_ + grid.b[pair.j]][k];
    sum[k] = total;
  }
}

ScoreRows ScoreRows::of_edges(const Grid& grid, const PathGraph& graph) const {
  ScoreRows scores(scorings_, graph.edges.size());
  for (std::size_t k = 0; k < graph.edges.size(); ++k) add_edge(grid, graph, graph.edges[k], scores[k]);
  return scores;
}

}  // namespace robustalign::detail
