#include <robustalign/robust/detail/cutoff.hpp>

#include <numeric>

namespace robustalign::detail {
namespace {

CurveList best_before(const PathGraph& graph, const Region& region, const Search& search) {
  CurveList best(search.pieces(), region.last_node - region.first_node + 1);
  std::vector<std::uint8_t> reached(best.size());
  std::vector<Piece> curve(search.pieces());
  for (int k = region.first_edge; k < region.end_edge; ++k) {
    const Edge& edge = graph.edges[k];
    const int to = edge.to - region.first_node;
    search.edge_curve(graph, edge, curve);
    add(curve, best[edge.from - region.first_node], reached[to] != 0 ? curve : best[to]);
    if (reached[to] != 0) raise_to(best[to], curve);
    reached[to] = 1;
  }
  return best;
}

/// The whole curve of the best path by each of a piece's coefficients, traced back all at once.
CurveList best_paths(const PathGraph& graph, const Region& region, const Search& search, const CurveList& best,
                     std::size_t piece) {
  CurveList paths(search.pieces(), kCoefficients);
  std::vector<unsigned> traces_at(best.size());  // a bit for each coefficient
  traces_at.back() = (1U << kCoefficients) - 1;
  std::vector<Piece> curve(search.pieces());
  for (int k = region.end_edge - 1; k >= region.first_edge; --k) {
    const int from = graph.edges[k].from - region.first_node;
    const int to = graph.edges[k].to - region.first_node;
    if (traces_at[to] == 0) continue;
    search.edge_curve(graph, graph.edges[k], curve);
    for (int c = 0; c < kCoefficients; ++c) {
      const std::int64_t through = best[from][piece].coefficients[c] + curve[piece].coefficients[c];
      if ((traces_at[to] >> c & 1) == 0 || through != best[to][piece].coefficients[c]) continue;
      traces_at[to] ^= 1U << c;
      traces_at[from] |= 1U << c;
      add(paths[c], curve, paths[c]);
    }
  }
  return paths;
}

}  // namespace

Cutoff first_cutoff(const PathGraph& graph, const Region& region, const Search& search) {
  Cutoff cutoff{best_before(graph, region, search), Staircase(search.pieces())};
  CurveList paths(search.pieces());
  for (std::size_t piece = 0; piece < search.pieces(); ++piece) {
    const CurveList more = best_paths(graph, region, search, cutoff.best_before, piece);
    for (std::size_t c = 0; c < more.size(); ++c) {
      if (c == 0 || !std::ranges::equal(more[c], more[c - 1])) paths.push_back(more[c]);
    }
  }
  std::vector<std::size_t> order(paths.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater{}, [&](std::size_t k) { return at_low(paths[k]); });
  for (const std::size_t k : order) cutoff.known.push_back(paths[k]);
  return cutoff;
}

}  // namespace robustalign::detail
