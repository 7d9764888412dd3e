// A pair is outside the core just if some maximal alignment lacks it. So for an undecided pair, take the best path that
// lacks it under some probe, and look for a rival that beats that path under all probes:
//
// - If there is none, the path is a witness against the pair.
// - If the rival lacks the pair too, it takes the path's place.
// - If the rival holds the pair, it becomes a reference, against which the corridor may lose that path and its like.
//
// Each round takes polynomial time but for the search for rivals, which has an allowance.
#include <robustalign/robust/detail/core_search.hpp>

#include <robustalign/pairwise/detail/completions.hpp>
#include <robustalign/robust/detail/tuning.hpp>

#include <cmath>
#include <tuple>

namespace robustalign::detail {
namespace {

Alignment pairs_along(const PathGraph& graph, const EdgePath& path) {
  Alignment alignment;
  alignment.reserve(4 * path.size());
  for (const int k : path) {
    const std::span<const ResiduePair> pairs = graph.pairs_of(graph.edges[k]);
    alignment.insert(alignment.end(), pairs.begin(), pairs.end());
  }
  return alignment;
}

std::uint64_t hash_of(const Alignment& alignment) {
  std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a, by positions
  for (const ResiduePair pair : alignment) {
    for (const int position : {pair.i, pair.j}) hash = (hash ^ static_cast<std::uint64_t>(position)) * 0x100000001B3;
  }
  return hash;
}

}  // namespace

Alignment CoreSearch::core() const {
  Alignment core = shared_pairs(corridor_.graph);
  for (const RowSpan rows : corridor_.abandoned)
    std::erase_if(core, [&](ResiduePair pair) { return pair.i >= rows.first && pair.i < rows.end; });
  return core;
}

Alignment CoreSearch::undecided() const {
  Alignment open;
  std::ranges::set_difference(in_all_witnesses_, core(), std::back_inserter(open));
  return open;
}

void CoreSearch::add_witness(Alignment alignment) {
  Alignment shared;
  std::ranges::set_intersection(witnesses_.empty() ? alignment : in_all_witnesses_, alignment,
                                std::back_inserter(shared));
  in_all_witnesses_ = std::move(shared);
  witnesses_.insert(std::move(alignment));
}

void CoreSearch::add_optima_of_grid() {
  const Grid& grid = search_.grid;
  const std::size_t probes = tables_.probes.size();
  // A low limit asks for a partial answer sooner, and is no reason to give none.
  const auto affordable = static_cast<std::size_t>(static_cast<double>(Limits{}.work) / 8 / grid.cells());
  const std::size_t count = std::clamp<std::size_t>(affordable, 1, probes);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t probe = k * (probes - 1) / std::max<std::size_t>(count - 1, 1);
    const double scale = std::min(tables_.curves.scale(), largest_scale<std::int64_t>(grid, tables_.curves.largest()));
    const FixedScores<std::int64_t> scores = fixed_scores<std::int64_t>(
        tables_.probes[probe], [&](double score) { return std::llround(score * scale); }, grid,
        [&](std::size_t cell) { return probe_of_cell(tables_.curves, probe, cell); });
    add_witness(first_best_alignment(grid, scores).alignment);
  }
}

void CoreSearch::run() {
  const ScoreRows probes = exact_probes(tables_.probes, tables_.curves, search_.grid);
  const PathGraph& graph = corridor_.graph;
  // Across an abandoned stretch the graph lacks paths, so it cannot show that one has no rival.
  const auto has_room = [&] {
    return corridor_.abandoned.empty() && search_.fits(2 * graph.bytes() + ProbedGraph::bytes(graph, probes)) &&
           Narrowing::fits(graph, layers_, search_) && search_.has_steps(ProbedGraph::steps(graph, probes));
  };
  if (witnesses_.empty() && !has_room()) add_optima_of_grid();
  while (has_room() && (witnesses_.empty() || !undecided().empty()) && run_round(probes)) {
  }
}

bool CoreSearch::run_round(const ScoreRows& probes) {
  const PathGraph& graph = corridor_.graph;
  const std::size_t tried = tried_.size();
  std::vector<Reference> references;
  {
    ProbedGraph probed(graph, probes, search_);
    for (std::size_t probe = witnesses_.empty() ? probed.probes() : 1; probe-- > 0;)
      add_witness(pairs_along(graph, probed.best(probe)));
    const Alignment open = undecided();
    for (const int k : probed.best(0)) {
      // The pairs of an edge go together, but for the last, which other edges may share.
      const std::span<const ResiduePair> pairs = graph.pairs_of(graph.edges[k]);
      for (const ResiduePair pair : pairs.last(std::min<std::size_t>(pairs.size(), 2))) {
        if (std::ranges::binary_search(open, pair) && !search_.out_of_steps())
          challenge_pair(probed, k, pair, references);
      }
    }
  }
  return narrow_by(references) || tried_.size() > tried;
}

void CoreSearch::challenge_pair(ProbedGraph& probed, int edge, ResiduePair pair, std::vector<Reference>& references) {
  if (!std::ranges::binary_search(in_all_witnesses_, pair)) return;
  const PathGraph& graph = corridor_.graph;
  // The edges with from < node <= to are a cut: every path has exactly one. A path holds the pair just if that edge is
  // `edge`, or ends at the node with the same pair. The other edges of the cut are tried, least shortfall first.
  const int node = graph.edges[edge].to;
  std::vector<std::tuple<double, int, std::size_t>> ways;  // shortfall, edge and probe
  for (int k = 0; k < std::ssize(graph.edges) && graph.edges[k].from < node; ++k) {
    const Edge& other = graph.edges[k];
    if (other.to < node || k == edge) continue;
    if (other.to == node && other.pair_count > 0 && graph.pairs_of(other).back() == pair) continue;
    for (std::size_t probe = 0; probe < probed.probes(); ++probe)
      ways.emplace_back(probed.shortfall(k, probe), k, probe);
  }
  const auto end = ways.begin() + std::min(tuning::kWaysLookedAt, std::ssize(ways));
  std::partial_sort(ways.begin(), end, ways.end());
  search_.steps += edge + 10 * ways.size();

  int challenges = tuning::kChallenges;
  for (auto way = ways.begin(); way != end && challenges > 0; ++way) {
    EdgePath path = probed.best_through(std::get<1>(*way), std::get<2>(*way));
    Alignment pairs = pairs_along(graph, path);
    search_.steps += 4 * pairs.size();
    if (!tried_.insert(hash_of(pairs)).second) continue;
    --challenges;
    // Each rival scores more than the path before it, so this ends.
    while (!std::ranges::binary_search(pairs, pair)) {
      auto [decided, rival] =
          probed.challenge(path, tuning::kChallengeSteps * (path.size() + tuning::kChallengeSpareEdges));
      if (decided && rival.empty()) return add_witness(std::move(pairs));
      if (!decided || search_.out_of_steps()) break;
      path = std::move(rival);
      pairs = pairs_along(graph, path);
    }
    if (std::ranges::binary_search(pairs, pair)) references.push_back({std::move(path), edge});
  }
}

bool CoreSearch::narrow_by(std::span<const Reference> references) {
  if (references.empty()) return false;
  PathGraph& graph = corridor_.graph;
  Narrowing narrowing(graph, layers_, search_);
  for (const Region& region : open_regions(corridor_)) {
    bool has_turn = false;
    for (const Reference& reference : references) {
      if (reference.edge < region.first_edge || reference.edge >= region.end_edge || search_.out_of_steps()) continue;
      if (!std::exchange(has_turn, true)) narrowing.turn_to(region);
      narrowing.measure_against(reference.path);
    }
  }
  const std::size_t edges = graph.edges.size();
  search_.steps += 30 * edges;
  keep_only(graph, narrowing.take_kept());
  return graph.edges.size() < edges;
}

}  // namespace robustalign::detail
