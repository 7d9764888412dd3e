#include <robustalign/robust/detail/alternatives.hpp>

#include <robustalign/pairwise/detail/path_count.hpp>

#include <cmath>
#include <map>

namespace robustalign::detail {
namespace {

/// Paths that have come the same way through a region: their share of all, by the label they are at.
using Bundle = std::map<int, double>;

bool within(const UncertainRegion& region, ResiduePair pair) {
  return pair.i >= region.first.i && pair.i < region.end.i;
}

/// Follows the paths of a set across the regions between the pairs of its core.
class RegionWalker {
 public:
  RegionWalker(const PathSet& paths, int rows)
      : paths_(paths), logs_(log_counts(paths.labels)), shares_(label_shares(paths.labels, logs_)), edge_of_(rows) {
    for (int label = 1; label < paths.labels.size(); ++label) labels_at_[node_of(label)].push_back(label);
    const EdgeMask used = paths.used_edges();
    for (std::size_t k = 0; k < used.size(); ++k) {
      if (used[k] == 0) continue;
      for (const ResiduePair pair : paths.graph.pairs_of(paths.graph.edges[k]))
        edge_of_[pair.i] = &paths.graph.edges[k];
    }
  }

  /// Calls visit(pairs, share) for the ways across the region, in lexicographic order, until it
  /// returns false. With `only`, just for that way.
  template <class Visit>
  void walk(const UncertainRegion& region, const Alignment* only, Visit visit) const {
    struct Way {
      Alignment pairs;
      Bundle bundle;
      bool across = false;
    };
    std::vector<Way> stack{{{}, entering(region)}};
    while (!stack.empty()) {
      const Way way = std::move(stack.back());
      stack.pop_back();
      if (way.across) {
        double share = 0;
        for (const auto& entry : way.bundle) share += entry.second;
        if ((only == nullptr || *only == way.pairs) && !visit(way.pairs, share)) return;
        continue;
      }
      const std::map<int, Bundle> branches = split_by_edge(way.bundle);
      for (auto branch = branches.rbegin(); branch != branches.rend(); ++branch) {
        const Edge& edge = paths_.graph.edges[branch->first];
        Way next{way.pairs, branch->second, edge.to == paths_.graph.sink()};
        for (const ResiduePair pair : paths_.graph.pairs_of(edge)) {
          if (within(region, pair)) next.pairs.push_back(pair);
          next.across |= pair.i >= region.end.i;
        }
        if (only == nullptr || std::ranges::mismatch(next.pairs, *only).in1 == next.pairs.end())
          stack.push_back(std::move(next));
      }
    }
  }

 private:
  int node_of(int label) const { return paths_.graph.edges[paths_.labels.steps_of(label).front().edge].from; }

  /// All paths, at the last node that they share before the region.
  Bundle entering(const UncertainRegion& region) const {
    int node = 0;
    if (region.first.i > 0) {
      const ResiduePair before{region.first.i - 1, region.first.j - 1};
      const Edge& edge = *edge_of_[before.i];
      node = edge.to;
      if (node == paths_.graph.sink() || paths_.graph.pairs_of(edge).back() != before) return {};
    }
    Bundle bundle;
    for (const int label : labels_at_.at(node)) bundle[label] = shares_[label];
    return bundle;
  }

  std::map<int, Bundle> split_by_edge(const Bundle& bundle) const {
    std::map<int, Bundle> branches;
    for (const auto& [label, share] : bundle) {
      for (const LabelGraph::Step step : paths_.labels.steps_of(label)) {
        branches[step.edge][step.next] += share * std::exp(logs_[step.next] - logs_[label]);
      }
    }
    return branches;
  }

  const PathSet& paths_;
  std::vector<double> logs_;
  std::vector<double> shares_;
  std::map<int, std::vector<int>> labels_at_;
  /// By the row of a pair of the core: an edge that holds it.
  std::vector<const Edge*> edge_of_;
};

/// Scores the ways across a region.
class RegionScore {
 public:
  RegionScore(const Grid& grid, const MoveCurves& curves, const UncertainRegion& region)
      : grid_(grid), curves_(curves), region_(region) {}

  /// With the core's pairs on either side, the rest of the alignment adds the same to every way.
  std::vector<Piece> operator()(Alignment pairs) const {
    if (region_.first.i > 0) pairs.insert(pairs.begin(), {region_.first.i - 1, region_.first.j - 1});
    if (region_.end.i < grid_.m()) pairs.push_back(region_.end);
    return curves_.of(grid_, pairs);
  }

 private:
  const Grid& grid_;
  const MoveCurves& curves_;
  const UncertainRegion& region_;
};

/// The ways across a region that are part of an optimal alignment, in order of distance.
std::vector<Alternative> winners(const UncertainRegion& region, const RegionScore& score, const MoveCurves& curves,
                                 std::span<const Reign> envelope, std::span<const Alignment> optima) {
  std::vector<Alternative> found;
  std::vector<std::vector<Piece>> scores;
  for (std::size_t k = 0; k < envelope.size(); ++k) {
    Alignment pairs(std::ranges::lower_bound(optima[k], region.first.i, {}, &ResiduePair::i),
                    std::ranges::lower_bound(optima[k], region.end.i, {}, &ResiduePair::i));
    std::vector<Piece> curve = score(pairs);
    const std::size_t index = std::ranges::find(scores, curve) - scores.begin();
    if (index == scores.size()) {
      scores.push_back(std::move(curve));
      found.push_back({std::move(pairs)});
    }
    std::vector<PamRange>& ranges = found[index].optimal;
    const double from = curves.distance_at(envelope[k].from);
    if (ranges.empty() || ranges.back().high != from) ranges.push_back({from, from});
    ranges.back().high = curves.distance_at(envelope[k].to);
  }
  return found;
}

}  // namespace

std::vector<UncertainRegion> find_uncertain_regions(const Grid& grid, const MoveCurves& curves,
                                                    const Solution& solution, std::span<const Reign> envelope,
                                                    std::size_t listed) {
  std::vector<Alignment> optima;
  for (const Reign& reign : envelope)
    optima.push_back(solution.paths.first_path(solution.paths.labels.roots[reign.curve]));
  const RegionWalker walker(solution.paths, grid.m());
  std::vector<UncertainRegion> regions;
  ResiduePair first;
  for (std::size_t k = 0; k <= solution.core.size(); ++k) {
    UncertainRegion region{first, k < solution.core.size() ? solution.core[k] : ResiduePair{grid.m(), grid.n()}};
    first = {region.end.i + 1, region.end.j + 1};
    if (region.first.i == region.end.i || region.first.j == region.end.j) continue;
    const RegionScore score(grid, curves, region);
    region.alternatives = winners(region, score, curves, envelope, optima);
    if (!solution.complete) {
      // The sampled optima say where the stretch is open, and not how the whole set divides there.
      region.more = true;
      regions.push_back(std::move(region));
      continue;
    }
    const std::size_t winner_count = region.alternatives.size();
    for (Alternative& winner : region.alternatives) {
      walker.walk(region, &winner.pairs, [&](const Alignment&, double share) {
        winner.share += share;
        return true;
      });
    }
    walker.walk(region, nullptr, [&](const Alignment& pairs, double share) {
      if (std::ranges::find(region.alternatives, pairs, &Alternative::pairs) != region.alternatives.end()) return true;
      region.more = region.alternatives.size() >= listed;
      if (region.more) return false;
      Alternative other{pairs, share};
      for (const Alternative& winner : std::span(region.alternatives).first(winner_count)) {
        if (score(winner.pairs) == score(pairs)) other.optimal = winner.optimal;
      }
      region.alternatives.push_back(std::move(other));
      return true;
    });
    std::ranges::stable_sort(region.alternatives, {}, [](const Alternative& way) {
      return way.optimal.empty() ? std::numeric_limits<double>::infinity() : way.optimal.front().low;
    });
    if (region.alternatives.size() > 1 || region.more) regions.push_back(std::move(region));
  }
  return regions;
}

}  // namespace robustalign::detail
