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
  int node_of(int label) const { return paths_.graph.edges[paths_.labels.arcs_of(label).front().edge].from; }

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
      for (const LabelGraph::Arc arc : paths_.labels.arcs_of(label)) {
        branches[arc.edge][arc.next] += share * std::exp(logs_[arc.next] - logs_[label]);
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

std::span<const ResiduePair> part_within(const UncertainRegion& region, std::span<const ResiduePair> alignment) {
  return {std::ranges::lower_bound(alignment, region.first.i, {}, &ResiduePair::i),
          std::ranges::lower_bound(alignment, region.end.i, {}, &ResiduePair::i)};
}

/// Tells where a way across a region is part of an optimal alignment.
class RegionJudge {
 public:
  RegionJudge(const Grid& grid, const MoveCurves& curves, const UncertainRegion& region, const Envelope& envelope)
      : grid_(grid), curves_(curves), region_(region), envelope_(envelope) {
    for (const Alignment& optimum : envelope.optima) {
      const std::span<const ResiduePair> pairs = part_within(region, optimum);
      const auto same = [&](const Alignment& known) { return std::ranges::equal(known, pairs); };
      winner_of_.push_back(std::ranges::find_if(winners_, same) - winners_.begin());
      if (winner_of_.back() == winners_.size())
        scores_.push_back(score(winners_.emplace_back(pairs.begin(), pairs.end())));
    }
  }

  /// One of each class, in the order of the envelope.
  std::vector<Alternative> winners() const {
    std::vector<Alternative> found;
    for (std::size_t k = 0; k < winners_.size(); ++k) {
      if (std::ranges::find(scores_, scores_[k]) == scores_.begin() + static_cast<std::ptrdiff_t>(k))
        found.push_back({winners_[k], 0, distances_of(wins_by(scores_[k]))});
    }
    return found;
  }

  std::vector<Win> wins(const Alignment& pairs) const { return wins_by(score(pairs)); }

 private:
  /// With the core's pairs on either side, the rest of the alignment adds the same to every way.
  std::vector<Piece> score(Alignment pairs) const {
    if (region_.first.i > 0) pairs.insert(pairs.begin(), {region_.first.i - 1, region_.first.j - 1});
    if (region_.end.i < grid_.m()) pairs.push_back(region_.end);
    return curves_.of(grid_, pairs);
  }

  std::vector<Win> wins_by(ConstCurve own) const {
    return envelope_.wins(curves_, [&](std::size_t k) {
      const std::size_t corner = envelope_.reigns[k].corner;
      return std::ranges::equal(curves_.part_of(own, corner), curves_.part_of(scores_[winner_of_[k]], corner));
    });
  }

  const Grid& grid_;
  const MoveCurves& curves_;
  const UncertainRegion& region_;
  const Envelope& envelope_;
  std::vector<Alignment> winners_;
  std::vector<std::vector<Piece>> scores_;
  /// By reign.
  std::vector<std::size_t> winner_of_;
};

}  // namespace

Envelope::Envelope(const Solution& solution, const MoveCurves& curves)
    : reigns(upper_envelope(solution.curves, curves)) {
  for (const Reign& reign : reigns)
    optima.push_back(solution.paths.first_path(solution.paths.labels.roots[reign.curve]));
}

std::vector<PamRange> distances_of(std::vector<Win> wins) {
  std::ranges::sort(wins, {}, [](const Win& win) { return win.range.low; });
  std::vector<PamRange> ranges;
  for (const Win& win : wins) {
    if (ranges.empty() || ranges.back().high < win.range.low) ranges.push_back(win.range);
    ranges.back().high = std::max(ranges.back().high, win.range.high);
  }
  return ranges;
}

std::vector<UncertainRegion> find_uncertain_regions(const Grid& grid, const MoveCurves& curves,
                                                    const Solution& solution, const Envelope& envelope,
                                                    std::size_t listed) {
  std::optional<RegionWalker> walker;
  std::vector<UncertainRegion> regions;
  ResiduePair first;
  for (std::size_t k = 0; k <= solution.core.size(); ++k) {
    UncertainRegion region{first, k < solution.core.size() ? solution.core[k] : ResiduePair{grid.m(), grid.n()}};
    first = {region.end.i + 1, region.end.j + 1};
    if (region.first.i == region.end.i || region.first.j == region.end.j) continue;
    const RegionJudge judge(grid, curves, region, envelope);
    region.alternatives = judge.winners();
    const auto offer = [&](const Alignment& pairs, double share) {
      if (std::ranges::find(region.alternatives, pairs, &Alternative::pairs) != region.alternatives.end()) return true;
      region.more = region.alternatives.size() >= listed;
      if (!region.more) region.alternatives.push_back({pairs, share, distances_of(judge.wins(pairs))});
      return !region.more;
    };
    if (solution.complete) {
      if (!walker) walker.emplace(solution.paths, grid.m());
      for (Alternative& winner : region.alternatives) {
        walker->walk(region, &winner.pairs, [&](const Alignment&, double share) {
          winner.share += share;
          return true;
        });
      }
      walker->walk(region, nullptr, offer);
    } else {
      // The witnesses say where the stretch is open, and not how the whole set divides there.
      for (const Edge& witness : solution.paths.graph.edges) {
        const std::span<const ResiduePair> pairs = part_within(region, solution.paths.graph.pairs_of(witness));
        offer({pairs.begin(), pairs.end()}, 0);
      }
      region.more = true;
    }
    std::ranges::stable_sort(region.alternatives, {}, [](const Alternative& way) {
      return way.optimal.empty() ? std::numeric_limits<double>::infinity() : way.optimal.front().low;
    });
    if (region.alternatives.size() > 1 || region.more) regions.push_back(std::move(region));
  }
  return regions;
}

RegionCauses causes_of(const UncertainRegion& region, const Grid& grid, const MoveCurves& curves,
                       const Envelope& envelope) {
  const RegionJudge judge(grid, curves, region, envelope);
  std::vector<std::vector<Win>> wins(region.alternatives.size());
  std::ranges::transform(region.alternatives, wins.begin(),
                         [&](const Alternative& way) { return judge.wins(way.pairs); });
  // The winners change only at the ends of wins, so one distance between each two of those stands for all.
  std::vector<double> ends{curves.range().low, curves.range().high};
  for (const std::vector<Win>& own : wins) {
    for (const Win& win : own) ends.push_back(win.range.low);
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  if (ends.size() == 1) ends.push_back(ends[0]);

  const std::vector<SetCorner>& corners = curves.corners();
  using Winners = std::vector<std::size_t>;
  const auto differ = [](const Winners& one, const Winners& other) {
    return !one.empty() && !other.empty() && std::ranges::find_first_of(one, other) == one.end();
  };
  RegionCauses causes;
  std::vector<Winners> at_first;
  for (std::size_t interval = 0; interval + 1 < ends.size(); ++interval) {
    const double distance = (ends[interval] + ends[interval + 1]) / 2;
    std::vector<Winners> winners(corners.size());
    for (std::size_t way = 0; way < wins.size(); ++way) {
      for (const Win& win : wins[way]) {
        if (win.range.low <= distance && distance <= win.range.high) winners[win.corner].push_back(way);
      }
    }
    if (interval == 0) at_first = winners;
    for (std::size_t one = 0; one < corners.size(); ++one) {
      causes.distance |= differ(winners[one], at_first[one]);
      for (std::size_t other = 0; other < one; ++other) {
        if (!differ(winners[one], winners[other])) continue;
        causes.model |= corners[one].box_corner == corners[other].box_corner;
        causes.gaps |= corners[one].box_corner != corners[other].box_corner &&
                       corners[one].name == corners[other].name && corners[one].kappa == corners[other].kappa;
      }
    }
  }
  causes.wins = std::move(wins);
  return causes;
}

}  // namespace robustalign::detail
