#include <robustalign/pairwise/optimal.hpp>

#include <robustalign/pairwise/detail/corridor.hpp>
#include <robustalign/pairwise/detail/exact_scores.hpp>
#include <robustalign/pairwise/detail/path_count.hpp>
#include <robustalign/pairwise/detail/position_scores.hpp>
#include <robustalign/support/error.hpp>

#include <limits>

namespace robustalign {
namespace {

using detail::Corridor;
using detail::ExactScores;
using detail::Grid;
using detail::PathGraph;

/// A corridor that holds every optimal alignment. It is found in 32 bits, which is twice as fast,
/// where their rounding error would not make it wide.
Corridor optimal_corridor(const Grid& grid, const ExactScores& exact, std::size_t max_edges) {
  const double scale = detail::largest_scale<std::int32_t>(grid, exact.largest);
  const int moves = grid.m() + grid.n();
  if (moves / scale > exact.largest / 4) {
    return detail::find_corridor<std::int64_t>(grid, {{&exact.fixed, 1}, nullptr, 0, max_edges});
  }
  // Truncation is off by under one unit of fixed point a move, for the optimum and for any rival.
  const double factor = scale / exact.scale;
  const auto coarsen = [&](std::int64_t score) {
    return static_cast<std::int32_t>(static_cast<double>(score) * factor);
  };
  detail::FixedScores<std::int32_t> coarse{exact.fixed.codes, std::vector<std::int32_t>(exact.fixed.match.size()),
                                           coarsen(exact.fixed.open), coarsen(exact.fixed.extend),
                                           exact.fixed.by_position};
  std::ranges::transform(exact.fixed.match, coarse.match.begin(), coarsen);
  return detail::find_corridor<std::int32_t>(grid, {{&coarse, 1}, nullptr, 2 * moves + 2, max_edges});
}

/// Keeps the best paths of a graph, and returns their score. With to_end(v) the greatest score(e) + to_end(w) over the
/// edges e from v to w, a path is optimal just if each of its edges attains that.
std::int64_t keep_best_paths(PathGraph& graph, const Grid& grid, const ExactScores& exact) {
  std::vector<std::int64_t> to_end(graph.nodes, std::numeric_limits<std::int64_t>::min());
  std::vector<std::int64_t> by_edge(graph.edges.size());
  to_end.back() = 0;
  for (std::size_t k = by_edge.size(); k-- > 0;) {
    const detail::Edge& edge = graph.edges[k];
    by_edge[k] = exact.of(grid, graph.pairs_of(edge), edge.gaps) + to_end[edge.to];
    to_end[edge.from] = std::max(to_end[edge.from], by_edge[k]);
  }
  detail::EdgeMask tight(by_edge.size());
  for (std::size_t k = 0; k < tight.size(); ++k) tight[k] = by_edge[k] == to_end[graph.edges[k].from] ? 1 : 0;
  detail::keep_only(graph, std::move(tight));
  return to_end.front();
}

OptimalSet to_result(double score, detail::PathSet paths, bool complete) {
  std::string count = detail::count_paths(paths.labels).total;
  std::vector<int> roots = paths.labels.roots;
  return {score, std::move(count), complete, {std::make_shared<detail::PathSet>(std::move(paths)), std::move(roots)}};
}

}  // namespace

OptimalSet optimal_alignments(const Sequence& a, const Sequence& b, const Scoring& scoring, const Limits& limits) {
  const Grid grid = detail::make_grid(a, b, scoring.matrix.alphabet(), scoring.mode, limits);
  const ExactScores exact(grid, detail::on_grid(scoring, grid, limits));
  // The ties get a tenth of the memory, since the score and one alignment are worth having without them.
  const std::uint64_t memory = limits.memory / 10;
  constexpr std::uint64_t kBytesPerEdge = 100;
  Corridor corridor = optimal_corridor(grid, exact, std::min<std::uint64_t>(memory / kBytesPerEdge, 1 << 30));
  if (corridor.abandoned.empty()) {
    const std::int64_t score = keep_best_paths(corridor.graph, grid, exact);
    detail::PathSet paths = detail::PathSet::of_all_paths(std::move(corridor.graph));
    if (detail::counting_memory(paths.labels) <= static_cast<double>(memory)) {
      return to_result(exact.to_score(score), std::move(paths), true);
    }
  }
  const auto first = detail::first_best_alignment(grid, exact.fixed);
  return to_result(exact.to_score(first.score), detail::PathSet::of_alignments(grid, {&first.alignment, 1}), false);
}

double alignment_score(const Alignment& alignment, const Sequence& a, const Sequence& b, const Scoring& scoring) {
  const Grid grid = detail::make_grid(a, b, scoring.matrix.alphabet(), scoring.mode, Limits::none());
  ResiduePair next;
  for (const ResiduePair pair : alignment) {
    if (pair.i < next.i || pair.j < next.j || pair.i >= grid.m() || pair.j >= grid.n()) {
      throw InputError("the pairs of an alignment must increase and lie within the sequences");
    }
    next = {pair.i + 1, pair.j + 1};
  }
  const Scoring own = detail::on_grid(scoring, grid, Limits::none());
  const detail::PositionTable* const table = own.matrix.positions();
  const auto is_forbidden = [&](ResiduePair at) {
    return table->scores[at.i * table->columns + at.j] == detail::kForbidden;
  };
  if (table != nullptr && std::ranges::any_of(alignment, is_forbidden)) return detail::kForbidden;
  return ExactScores(grid, own).score(grid, alignment);
}

}  // namespace robustalign
