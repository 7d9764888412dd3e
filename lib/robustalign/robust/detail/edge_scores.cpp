#include <robustalign/robust/detail/edge_scores.hpp>

#include <cmath>

namespace robustalign::detail {

ScoreRows::ScoreRows(const std::vector<std::vector<double>>& tables, OfCell of_cell)
    : ScoreRows(tables.size(), tables[0].size()) {
  for (std::size_t move = 0; move < tables[0].size(); ++move) {
    for (std::size_t k = 0; k < 2 * width_; ++k) (*this)[move][k / 2][k % 2] = tables[std::min(k, scorings_ - 1)][move];
  }
  codes_ = static_cast<std::size_t>(std::sqrt(tables[0].size() - 2));
  of_cell_ = std::move(of_cell);
}

ScoreRows ScoreRows::of_edges(const Grid& grid, const PathGraph& graph) const {
  const Two* const open = (*this)[codes_ * codes_];
  const Two* const extend = open + width_;
  ScoreRows scores(scorings_, graph.edges.size());
  for (std::size_t k = 0; k < graph.edges.size(); ++k) {
    const Gaps gaps = graph.edges[k].gaps;
    const std::span<const ResiduePair> pairs = graph.pairs_of(graph.edges[k]);
    for (std::size_t w = 0; w < width_; ++w) {
      Two total = open[w] * static_cast<double>(gaps.opens) + extend[w] * static_cast<double>(gaps.extends);
      for (const ResiduePair pair : pairs) {
        const std::size_t cell = pair.i * grid.b.size() + pair.j;
        total += codes_ > 0 ? (*this)[grid.a[pair.i] * codes_ + grid.b[pair.j]][w]
                            : Two{of_cell_(2 * w, cell), of_cell_(std::min(2 * w + 1, scorings_ - 1), cell)};
      }
      scores[k][w] = total;
    }
  }
  return scores;
}

}  // namespace robustalign::detail
