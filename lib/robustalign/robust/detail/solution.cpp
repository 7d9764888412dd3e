// The fast engine narrows the grid in stages, none of which can lose a maximal alignment:
//
// 1. Coarse bounds, in vector code, cut the grid to a corridor.
// 2. The corridor falls into regions at the nodes that all of its paths visit. Each is solved
//    alone, with the full curves: a maximal path is maximal across each.
// 3. What is left of the regions is solved as a whole, and near ties are settled.
#include <robustalign/robust/detail/solution.hpp>

#include <robustalign/pairwise/detail/path_count.hpp>
#include <robustalign/robust/detail/fronts.hpp>
#include <robustalign/robust/detail/staircase.hpp>
#include <robustalign/support/error.hpp>

namespace robustalign::detail {
namespace {

bool touches(const PathGraph& graph, const Region& region, std::span<const RowSpan> abandoned) {
  if (abandoned.empty()) return false;
  constexpr int kBeyond = std::numeric_limits<int>::max();
  RowSpan own{region.first_node == 0 ? 0 : kBeyond, region.last_node == graph.sink() ? kBeyond : 0};
  for (int k = region.first_edge; k < region.end_edge; ++k) {
    for (const ResiduePair pair : graph.pairs_of(graph.edges[k]))
      own = {std::min(own.first, pair.i), std::max(own.end, pair.i + 1)};
  }
  return std::ranges::any_of(abandoned, [&](RowSpan rows) { return own.first <= rows.end && rows.first <= own.end; });
}

/// The regions that offer a choice and were recorded whole, smallest first, so that a hard one
/// cannot use up the limits before the easy ones have had their turn.
std::vector<Region> open_regions(const Corridor& corridor) {
  std::vector<Region> open = regions(corridor.graph);
  std::erase_if(open, [&](const Region& region) {
    return region.edge_count() == 1 || touches(corridor.graph, region, corridor.abandoned);
  });
  std::ranges::stable_sort(open, {}, &Region::edge_count);
  return open;
}

/// Returns whether every region was solved.
bool solve_each_region(Corridor& corridor, Search& search) {
  EdgeMask keep(corridor.graph.edges.size(), 1);
  bool all = true;
  for (const Region& region : open_regions(corridor)) {
    const std::optional<Fronts> fronts = maximal_paths(corridor.graph, region, search);
    all &= fronts.has_value();
    if (!fronts) continue;
    std::fill(keep.begin() + region.first_edge, keep.begin() + region.end_edge, 0);
    for (const LabelGraph::Step step : fronts->labels.steps) keep[step.edge] = 1;
  }
  keep_only(corridor.graph, std::move(keep));
  return all;
}

/// A new root for the paths of two.
int join_roots(LabelGraph& labels, int first, int second) {
  std::vector<LabelGraph::Step> steps;
  std::ranges::merge(labels.steps_of(first), labels.steps_of(second), std::back_inserter(steps), {},
                     &LabelGraph::Step::edge, &LabelGraph::Step::edge);
  const int joined = labels.add_label();
  for (const LabelGraph::Step step : steps) labels.add_step(step);
  return joined;
}

/// Drops the classes that are beaten by less than the error of the curves, and joins those that tie.
bool settle_near_ties(Solution& solution, const NearTies& near_ties, Search& search) {
  std::vector<int>& roots = solution.paths.labels.roots;
  if (roots.size() == 1) return true;
  Staircase classes(search.pieces());
  for (std::size_t k = 0; k < roots.size(); ++k) classes.push_back(solution.curves[k]);
  std::vector<bool> dropped(roots.size());
  for (std::size_t k = 0; k < roots.size(); ++k) {
    const ConstCurve curve = classes.curves()[k];
    const std::size_t rivals = classes.count_from(at_low(curve) - search.margin());
    dropped[k] = classes.find_above(curve, -search.margin(), rivals, search.steps, [&](std::size_t rival) {
      if (rival == k || dropped[rival]) return false;
      constexpr std::uint64_t kStepsPerNearTie = 500'000;
      search.steps += kStepsPerNearTie;
      const Lead lead =
          near_ties.compare(search.grid, solution.paths.first_path(roots[rival]), solution.paths.first_path(roots[k]));
      if (lead == Lead::tied) roots[rival] = join_roots(solution.paths.labels, roots[rival], roots[k]);
      return lead != Lead::neither;
    });
    if (search.out_of_steps()) return false;
  }
  if (std::ranges::find(dropped, true) == dropped.end()) return true;
  std::vector<int> kept;
  solution.curves.clear();
  for (std::size_t k = 0; k < roots.size(); ++k) {
    if (dropped[k]) continue;
    kept.push_back(roots[k]);
    solution.curves.push_back(classes.curves()[k]);
  }
  roots = std::move(kept);
  solution.paths.labels.drop_unreached();
  return true;
}

/// Incomplete if the limits ran out; it then has a core and no paths.
Solution search_within(const Grid& grid, const IntervalTables& tables, const Limits& limits) {
  Search search{grid, tables.curves, limits};
  constexpr std::uint64_t kBytesPerEdge = 110;  // a list that doubles, its simplified copy, and their nodes
  Corridor corridor = tables.bounds.corridor(grid, std::min<std::uint64_t>(limits.memory / kBytesPerEdge, 1 << 30));
  const bool one_region = corridor.abandoned.empty() && open_regions(corridor).size() <= 1;
  std::optional<Fronts> fronts;
  if (one_region || (solve_each_region(corridor, search) && corridor.abandoned.empty())) {
    fronts = maximal_paths(corridor.graph, whole(corridor.graph), search);
  }
  if (fronts) {
    Solution solution{true, {std::move(corridor.graph), std::move(fronts->labels)}, std::move(fronts->curves)};
    const PathSet& paths = solution.paths;
    constexpr double kSurelyCountable = 1e6;  // labels times residues
    if (settle_near_ties(solution, tables.near_ties, search) &&
        (1.0 * paths.labels.size() * grid.m() < kSurelyCountable || search.fits(counting_memory(paths.labels)))) {
      PathGraph used = paths.graph;
      keep_only(used, paths.used_edges());
      solution.core = shared_pairs(used);
      return solution;
    }
    corridor.graph = std::move(solution.paths.graph);
  }
  Solution partial{false, PathSet(), CurveList(search.pieces()), shared_pairs(corridor.graph)};
  for (const RowSpan rows : corridor.abandoned) {
    std::erase_if(partial.core, [&](ResiduePair pair) { return pair.i >= rows.first && pair.i < rows.end; });
  }
  return partial;
}

/// Gives a partial solution one alignment of each class that is optimal at a few distances.
void add_optima(Solution& partial, const Grid& grid, const MoveCurves& curves, const Limits& limits) {
  constexpr int kDistances = 9;
  // A single distance has few classes, so a user's tighter limits would only deny them an answer.
  const Limits enough{std::max(limits.memory, Limits{}.memory / 16), Limits{}.work / 16};
  std::vector<Alignment> optima;
  std::vector<std::vector<Piece>> seen;
  for (int k = 0; k < (curves.range().low < curves.range().high ? kDistances : 1); ++k) {
    const double distance = curves.distance_at(k / (kDistances - 1.0));
    const Solution at = search_within(grid, IntervalTables(curves.family(), {distance, distance}), enough);
    if (!at.complete) continue;
    Alignment optimum = at.paths.first_path(at.paths.labels.roots.front());
    std::vector<Piece> curve = curves.of(grid, optimum);
    if (std::ranges::find(seen, curve) != seen.end()) continue;
    partial.curves.push_back(seen.emplace_back(std::move(curve)));
    optima.push_back(std::move(optimum));
  }
  partial.paths = PathSet::of_alignments(grid, optima);
}

}  // namespace

Solution solve(const Grid& grid, const IntervalTables& tables, const Limits& limits) {
  if (tables.curves.largest() * tables.curves.scale() * (grid.m() + grid.n()) > 0x1p61) {
    throw InputError(describe_job(grid) + " over an interval would overflow the exact scores");
  }
  Solution solution = search_within(grid, tables, limits);
  if (!solution.complete) add_optima(solution, grid, tables.curves, limits);
  return solution;
}

}  // namespace robustalign::detail
