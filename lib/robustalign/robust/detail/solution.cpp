// The fast engine narrows the grid in stages, none of which can lose a maximal alignment:
//
// 1. Coarse bounds, in vector code, cut the grid to a corridor.
// 2. The corridor falls into regions at the nodes that all of its paths visit. Each is narrowed by more references,
//    and solved alone, with the full curves: a maximal path is maximal across each.
// 3. What is left of the regions is solved as a whole, and near ties are settled.
//
// If stages 2 and 3 do not end soon, the search for the core narrows the corridor further, and is what remains if they
// never do.
#include <robustalign/robust/detail/solution.hpp>

#include <robustalign/pairwise/detail/path_count.hpp>
#include <robustalign/robust/detail/core_search.hpp>
#include <robustalign/robust/detail/fronts.hpp>
#include <robustalign/robust/detail/staircase.hpp>
#include <robustalign/robust/detail/tuning.hpp>
#include <robustalign/support/error.hpp>

namespace robustalign::detail {
namespace {

/// Returns whether every region was solved.
bool solve_each_region(Corridor& corridor, Search& search) {
  EdgeMask keep(corridor.graph.edges.size(), 1);
  bool all = true;
  for (const Region& region : open_regions(corridor)) {
    const std::optional<Fronts> fronts = maximal_paths(corridor.graph, region, search);
    all &= fronts.has_value();
    if (!fronts) continue;
    std::fill(keep.begin() + region.first_edge, keep.begin() + region.end_edge, 0);
    for (const LabelGraph::Arc arc : fronts->labels.arcs) keep[arc.edge] = 1;
  }
  keep_only(corridor.graph, std::move(keep));
  return all;
}

/// A new root for the paths of two.
int join_roots(LabelGraph& labels, int first, int second) {
  std::vector<LabelGraph::Arc> arcs;
  std::ranges::merge(labels.arcs_of(first), labels.arcs_of(second), std::back_inserter(arcs), {},
                     &LabelGraph::Arc::edge, &LabelGraph::Arc::edge);
  const int joined = labels.add_label();
  for (const LabelGraph::Arc arc : arcs) labels.add_arc(arc);
  return joined;
}

/// Drops the classes that are beaten by less than the error of the curves, and joins those that tie. A rival can do
/// either only if its curve stays above the class's less the margin, so only those are compared in high precision.
bool settle_near_ties(Solution& solution, const NearTies& near_ties, Search& search) {
  std::vector<int>& roots = solution.paths.labels.roots;
  if (roots.size() == 1 || search.curves.by_position()) return true;
  Staircase classes(search.curves);
  for (std::size_t k = 0; k < roots.size(); ++k) classes.push_back(solution.curves[k]);
  std::vector<bool> dropped(roots.size());
  for (std::size_t k = 0; k < roots.size(); ++k) {
    const ConstCurve curve = classes.curves()[k];
    const std::size_t rivals = classes.count_from(at_low(curve) - search.margin());
    dropped[k] = classes.find_above(curve, -search.margin(), rivals, search.steps, [&](std::size_t rival) {
      if (rival == k || dropped[rival]) return false;
      // Under a matrix of whole numbers it is common to tie at one corner alone, and that is no win.
      for (std::size_t p = 0; p < curve.size() && search.curves.corners().size() > 1; ++p) {
        if (classes.curves()[rival][p] == curve[p]) return false;
      }
      constexpr std::uint64_t kStepsPerNearTie = 500'000;
      search.steps += kStepsPerNearTie * search.curves.corners().size();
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

Alignment core_of(const PathSet& paths) {
  PathGraph used = paths.graph;
  keep_only(used, paths.used_edges());
  return shared_pairs(used);
}

/// Nothing if the limits ran out; the corridor may be narrower all the same.
std::optional<Solution> whole_set(Corridor& corridor, const NearTies& near_ties, Search& search) {
  const bool one_region = corridor.abandoned.empty() && open_regions(corridor).size() <= 1;
  if (!one_region && !(solve_each_region(corridor, search) && corridor.abandoned.empty())) return std::nullopt;
  std::optional<Fronts> fronts = maximal_paths(corridor.graph, whole(corridor.graph), search);
  if (!fronts) return std::nullopt;
  Solution solution{true, {std::move(corridor.graph), std::move(fronts->labels)}, std::move(fronts->curves)};
  const PathSet& paths = solution.paths;
  constexpr double kSurelyCountable = 1e6;  // labels times residues
  if (!settle_near_ties(solution, near_ties, search) ||
      (1.0 * paths.labels.size() * search.grid.m() >= kSurelyCountable &&
       !search.fits(counting_memory(paths.labels)))) {
    corridor.graph = std::move(solution.paths.graph);
    return std::nullopt;
  }
  solution.core = core_of(paths);
  return solution;
}

/// Its alignments are the witnesses.
Solution proved_part(const CoreSearch& found, const Search& search) {
  const std::vector<Alignment> witnesses(found.witnesses().begin(), found.witnesses().end());
  Solution part{false, PathSet::of_alignments(search.grid, witnesses), CurveList(search.pieces()), found.core(),
                found.undecided()};
  LabelGraph& labels = part.paths.labels;
  const std::vector<int> singles = std::exchange(labels.roots, {});
  for (std::size_t k = 0; k < witnesses.size(); ++k) {
    const std::vector<Piece> curve = search.curves.of(search.grid, witnesses[k]);
    std::size_t kind = 0;
    while (kind < labels.roots.size() && !std::ranges::equal(part.curves[kind], curve)) ++kind;
    if (kind < labels.roots.size()) {
      labels.roots[kind] = join_roots(labels, labels.roots[kind], singles[k]);
      continue;
    }
    labels.roots.push_back(singles[k]);
    part.curves.push_back(curve);
  }
  labels.drop_unreached();
  return part;
}

}  // namespace

Solution with_classes(const Solution& whole, std::span<const std::size_t> kept, const MoveCurves& moves) {
  Solution part{true, whole.paths, CurveList(moves.pieces())};
  part.paths.labels.roots.clear();
  for (const std::size_t k : kept) {
    part.paths.labels.roots.push_back(whole.paths.labels.roots[k]);
    part.curves.push_back(whole.curves[k]);
  }
  part.paths.labels.drop_unreached();
  part.core = core_of(part.paths);
  return part;
}

Solution solve(const Grid& grid, const SetTables& tables, const Limits& limits) {
  if (tables.curves.largest() * tables.curves.scale() * (grid.m() + grid.n()) > 0x1p61) {
    throw InputError(describe_job(grid) + " over an interval would overflow the exact scores");
  }
  constexpr std::uint64_t kBytesPerEdge = 110;  // a list that doubles, its simplified copy, and their nodes
  const Layers layers = tables.bounds.layers(grid);
  Corridor corridor =
      tables.bounds.corridor(grid, layers, std::min<std::uint64_t>(limits.memory / kBytesPerEdge, 1 << 30));
  Search search{grid, tables.curves, limits};
  CoreSearch core_search(corridor, tables, layers, search);
  const auto allow = [&](std::uint64_t steps) { search.limits.work = search.steps + steps; };
  const auto left = [&] { return limits.work - std::min(limits.work, search.steps); };
  allow(limits.work / 4);
  narrow(corridor, layers, search);
  allow(std::min(tuning::kFirstTrySteps, left() / 16));
  if (std::optional<Solution> solution = whole_set(corridor, tables.near_ties, search)) return std::move(*solution);
  // A small budget goes to the core, and a large one to the whole set.
  allow(std::min(left() / 8 * 7, std::max(left() / 16, tuning::kAmpleSteps)));
  core_search.run();
  allow(core_search.undecided().empty() ? left() : left() - std::min(left() / 4, tuning::kAmpleSteps));
  if (std::optional<Solution> solution = whole_set(corridor, tables.near_ties, search)) return std::move(*solution);
  allow(left());
  core_search.run();
  return proved_part(core_search, search);
}

}  // namespace robustalign::detail
