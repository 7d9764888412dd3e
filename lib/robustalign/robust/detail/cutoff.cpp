// For each coefficient on its own, B(first) = 0 and B(w) = max over the edges e from v to w of B(v) + c(e).
// The Bernstein basis is not negative, so at each corner of the set, B(w) lies on or above every path to w at every
// distance. A whole path that dominates B(w) + f therefore dominates each path that ends with f.
#include <robustalign/robust/detail/cutoff.hpp>

#include <numeric>
#include <utility>

namespace robustalign::detail {

Cutoff::Cutoff(const PathGraph& graph, const Region& region, const Search& search)
    : known(search.curves),
      region_(region),
      pieces_(search.pieces()),
      best_(static_cast<std::size_t>(bytes(region, search))) {
  find_best_before(graph, search);
  CurveList paths(pieces_);
  for (std::size_t piece = 0; piece < pieces_; ++piece) {
    const CurveList more = best_paths(graph, search, piece);
    for (std::size_t c = 0; c < more.size(); ++c) {
      if (c == 0 || !std::ranges::equal(more[c], more[c - 1])) paths.push_back(more[c]);
    }
  }
  std::vector<std::size_t> order(paths.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater{}, [&](std::size_t k) { return at_low(paths[k]); });
  for (const std::size_t k : order) known.push_back(paths[k]);
}

void Cutoff::find_best_before(const PathGraph& graph, const Search& search) {
  std::ranges::fill(place_of(region_.first_node), Piece{});
  std::vector<std::uint8_t> reached(region_.last_node - region_.first_node + 1);
  std::vector<Piece> curve(pieces_);
  for (int k = region_.first_edge; k < region_.end_edge; ++k) {
    const Edge& edge = graph.edges[k];
    const bool first = std::exchange(reached[edge.to - region_.first_node], 1) == 0;
    search.edge_curve(graph, edge, curve);
    add(curve, best_before(edge.from), first ? place_of(edge.to) : curve);
    if (!first) raise_to(place_of(edge.to), curve);
  }
}

/// For each coefficient of a piece, the whole curve of the path that is best in it. All are traced back in one pass:
/// a trace at w takes the first edge that it meets with B(v) + c(e) = B(w).
CurveList Cutoff::best_paths(const PathGraph& graph, const Search& search, std::size_t piece) const {
  CurveList paths(pieces_, kCoefficients);
  std::vector<unsigned> traces_at(region_.last_node - region_.first_node + 1);  // a bit for each coefficient
  traces_at.back() = (1U << kCoefficients) - 1;
  std::vector<Piece> curve(pieces_);
  for (int k = region_.end_edge - 1; k >= region_.first_edge; --k) {
    const Edge& edge = graph.edges[k];
    unsigned& waiting = traces_at[edge.to - region_.first_node];
    if (waiting == 0) continue;
    search.edge_curve(graph, edge, curve);
    for (int c = 0; c < kCoefficients; ++c) {
      const std::int64_t through = best_before(edge.from)[piece].coefficients[c] + curve[piece].coefficients[c];
      if ((waiting >> c & 1) == 0 || through != best_before(edge.to)[piece].coefficients[c]) continue;
      waiting ^= 1U << c;
      traces_at[edge.from - region_.first_node] |= 1U << c;
      add(paths[c], curve, paths[c]);
    }
  }
  return paths;
}

}  // namespace robustalign::detail
