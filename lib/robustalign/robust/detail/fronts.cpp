// The generalized Bellman equation. With c(e) the curve of an edge, the Pareto front of the paths from node v is
//
//   F(last) = {0}
//   F(v)    = undominated {c(e) + f : e leads from v to w, and f is in F(w)}
//
// One curve dominates another if it is higher under every scoring, by more than the margin for the curves' error.
// Adding c(e) to two curves keeps their difference, so a path with a dominated ending is dominated, and F(w) is all
// that v needs. Each member of a front has a label, with an arc (e, label of f) for each way in which it arises.
#include <robustalign/robust/detail/fronts.hpp>

#include <robustalign/robust/detail/cutoff.hpp>
#include <robustalign/robust/detail/tuning.hpp>

#include <tuple>
#include <utility>

namespace robustalign::detail {
namespace {

/// The maximal classes of paths from one node to the end, in falling order of their end values.
struct Front {
  CurveList curves;
  std::vector<int> labels;

  double bytes() const { return curves.bytes() + static_cast<double>(labels.capacity() * sizeof(int)); }
};

/// An edge, followed by a class in the front at its end.
struct Candidate {
  std::int64_t low;
  std::int64_t high;
  int edge;
  int index;

  bool operator<(const Candidate& other) const { return std::tie(low, high) > std::tie(other.low, other.high); }
};

class FrontSweep {
 public:
  FrontSweep(const PathGraph& graph, const Region& region, Search& search, const Cutoff* cutoff, std::size_t width)
      : graph_(graph),
        region_(region),
        search_(search),
        cutoff_(cutoff),
        width_(width),
        margin_(search.margin()),
        nodes_(region.last_node - region.first_node + 1),
        edge_curves_(search.pieces()),
        survivors_(search.curves),
        curve_(search.pieces()),
        hoped_(search.pieces()) {
    for (int k = region.first_edge; k < region.end_edge; ++k) ++at(graph.edges[k].to).readers;
    bytes_ = graph.bytes() + static_cast<double>(nodes_.size() * sizeof(Node)) +
             (cutoff != nullptr ? Cutoff::bytes(region, search) : 0);
  }

  std::optional<Fronts> run() {
    Front& end_front = new_front(region_.last_node);
    end_front.curves.push_back(curve_);
    end_front.labels = {0};
    for (int end = region_.end_edge; end > region_.first_edge;) {
      const int node = graph_.edges[end - 1].from;
      int first = end - 1;
      while (first > region_.first_edge && graph_.edges[first - 1].from == node) --first;
      std::size_t count = 0;
      for (int k = first; k < end; ++k) count += front(graph_.edges[k].to).labels.size();
      if (count > 0) {
        if (!make_room(count)) return std::nullopt;
        gather(first, end);
        if (!select(node, first)) return std::nullopt;
      }
      release(first, end);
      end = first;
    }
    Front& whole = fronts_[at(region_.first_node).front];
    labels_.roots = std::move(whole.labels);
    labels_.drop_unreached();
    return Fronts{std::move(labels_), std::move(whole.curves)};
  }

  bool thinned() const { return thinned_; }

 private:
  struct Node {
    /// Its place among the fronts. Most nodes lead to no class, and share the empty one at 0.
    int front = 0;
    /// The edges into it that have yet to read its front.
    int readers = 0;
  };

  Node& at(int node) { return nodes_[node - region_.first_node]; }
  const Front& front(int node) { return fronts_[at(node).front]; }

  /// Empty, but perhaps with the memory of one that is done with.
  Front& new_front(int node) {
    if (spare_.empty()) {
      spare_.push_back(static_cast<int>(fronts_.size()));
      fronts_.push_back({CurveList(search_.pieces())});
    }
    at(node).front = spare_.back();
    spare_.pop_back();
    return fronts_[at(node).front];
  }

  /// Lists each c(e) + f for the edges [first, end) of one node, in falling order. Each edge's are sorted already.
  void gather(int first, int end) {
    candidates_.clear();
    edge_curves_.clear();
    for (int k = first; k < end; ++k) {
      const CurveList& next = front(graph_.edges[k].to).curves;
      if (next.size() > 0) search_.edge_curve(graph_, graph_.edges[k], curve_);
      edge_curves_.push_back(curve_);
      const auto sorted = std::ssize(candidates_);
      for (std::size_t index = 0; index < next.size(); ++index) {
        candidates_.push_back(
            {at_low(curve_) + at_low(next[index]), at_high(curve_) + at_high(next[index]), k, static_cast<int>(index)});
      }
      if (sorted == 0 || next.size() == 0 || end - first > kFewEdges) continue;
      merged_.resize(candidates_.size());
      std::merge(candidates_.begin(), candidates_.begin() + sorted, candidates_.begin() + sorted, candidates_.end(),
                 merged_.begin());
      std::swap(candidates_, merged_);
    }
    if (end - first > kFewEdges) std::stable_sort(candidates_.begin(), candidates_.end());
    if (search_.curves.corners().size() > 1) gather_equal_curves(first);
  }

  /// Under matrices of whole numbers, different curves often share both ends. This makes equal ones neighbours.
  void gather_equal_curves(int first_edge) {
    const auto value = [&](const Candidate& candidate, std::size_t piece, int k) {
      return edge_curves_[candidate.edge - first_edge][piece].coefficients[k] +
             front(graph_.edges[candidate.edge].to).curves[candidate.index][piece].coefficients[k];
    };
    const auto is_above = [&](const Candidate& x, const Candidate& y) {
      for (std::size_t piece = 0; piece < search_.pieces(); ++piece) {
        for (int k = 0; k < kCoefficients; ++k) {
          if (const std::int64_t lead = value(x, piece, k) - value(y, piece, k); lead != 0) return lead > 0;
        }
      }
      return false;
    };
    for (auto run = candidates_.begin(); run != candidates_.end();) {
      const auto end = std::find_if(run, candidates_.end(), [&](const Candidate& other) { return *run < other; });
      if (end - run > 2 && !std::is_sorted(run, end, is_above)) std::stable_sort(run, end, is_above);
      run = end;
    }
  }

  /// Makes the node's front. A curve that dominates is higher at the low end, and so comes earlier; and dominance is
  /// transitive. So one pass against the survivors decides. False if the steps run out.
  bool select(int node, int first_edge) {
    survivors_.clear();
    const int first_label = labels_.size();
    for (const Candidate& candidate : candidates_) {
      if (search_.out_of_steps()) return false;
      search_.steps += 2 * Staircase::kStepsPerCurve * search_.pieces();
      const Front& next = front(graph_.edges[candidate.edge].to);
      add(edge_curves_[candidate.edge - first_edge], next.curves[candidate.index], curve_);
      const std::size_t count = survivors_.size();
      // Only the newest label can take an arc, so equal curves must be neighbours.
      const bool same_as_last = count > 0 && at_low(survivors_.curves()[count - 1]) == candidate.low &&
                                std::ranges::equal(curve_, survivors_.curves()[count - 1]);
      if (!same_as_last) {
        if (survivors_.has_above(curve_, margin_, count, search_.steps) || is_hopeless(node)) continue;
        survivors_.push_back(curve_);
        labels_.add_label();
      }
      labels_.add_arc({candidate.edge, next.labels[candidate.index]});
    }
    store(node, first_label);
    return true;
  }

  /// Whether a known whole path dominates every path that ends with `curve_` from this node.
  bool is_hopeless(int node) {
    if (cutoff_ == nullptr) return false;
    add(cutoff_->best_before(node), curve_, hoped_);
    return cutoff_->known.has_above(hoped_, margin_, cutoff_->known.count_from(at_low(hoped_)), search_.steps);
  }

  /// Copies the survivors, or as many evenly spaced ones as the width allows.
  void store(int node, int first_label) {
    const std::size_t count = std::min(survivors_.size(), width_);
    if (count == 0) return;
    thinned_ |= count < survivors_.size();
    Front& kept = new_front(node);
    bytes_ -= kept.bytes();
    kept.curves.reserve(count);
    kept.labels.reserve(count);
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t index = count == survivors_.size() ? k : k * (survivors_.size() - 1) / (count - 1);
      kept.curves.push_back(survivors_.curves()[index]);
      kept.labels.push_back(first_label + static_cast<int>(index));
    }
    bytes_ += kept.bytes();
  }

  /// Recycles the fronts whose last readers were the edges [first, end).
  void release(int first, int end) {
    for (int k = first; k < end; ++k) {
      Node& node = at(graph_.edges[k].to);
      if (--node.readers > 0 || node.front == 0) continue;
      Front& done = fronts_[spare_.emplace_back(std::exchange(node.front, 0))];
      if (done.labels.capacity() > tuning::kThinWidth) {
        bytes_ -= done.bytes();
        done = {CurveList(search_.pieces())};
      }
      done.curves.clear();
      done.labels.clear();
    }
  }

  /// Whether a front of `count` more classes would fit, after dropping labels that none leads to.
  bool make_room(std::size_t count) {
    if (labels_.bytes() > collect_at_) {
      std::vector<int> held;
      for (const Front& live : fronts_) held.insert(held.end(), live.labels.begin(), live.labels.end());
      const std::vector<int> renumbered = labels_.keep_reached(held);
      for (Front& live : fronts_) {
        for (int& label : live.labels) label = renumbered[label];
      }
      collect_at_ = std::max(collect_at_, 1.5 * labels_.bytes());
    }
    // Lists double as they grow, and the survivors are copied once.
    const double per_candidate = 3.0 * static_cast<double>(search_.pieces() * sizeof(Piece)) + 150;
    most_candidates_ = std::max(most_candidates_, count);
    constexpr double kMostLabelBytes = 1e10;  // so that labels fit an int
    return labels_.bytes() < kMostLabelBytes &&
           search_.fits(bytes_ + 2.5 * labels_.bytes() + per_candidate * static_cast<double>(most_candidates_));
  }

  static constexpr int kFewEdges = 6;

  const PathGraph& graph_;
  Region region_;
  Search& search_;
  const Cutoff* cutoff_;
  std::size_t width_;
  std::int64_t margin_;
  std::vector<Node> nodes_;
  std::vector<Front> fronts_ = std::vector<Front>(1);
  std::vector<int> spare_;
  LabelGraph labels_;
  double bytes_ = 0;
  double collect_at_ = 32 << 20;
  std::size_t most_candidates_ = 0;
  bool thinned_ = false;

  std::vector<Candidate> candidates_;
  std::vector<Candidate> merged_;
  CurveList edge_curves_;
  Staircase survivors_;
  std::vector<Piece> curve_;
  std::vector<Piece> hoped_;
};

}  // namespace

std::optional<Fronts> maximal_paths(const PathGraph& graph, const Region& region, Search& search) {
  constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();
  // The cutoff's bound holds at the corners of a set, and need not between two values of kappa.
  const bool has_kappa =
      std::ranges::any_of(search.curves.corners(), [](const SetCorner& corner) { return corner.kappa.has_value(); });
  if (region.edge_count() <= tuning::kTooSmallForBounds || has_kappa)
    return FrontSweep(graph, region, search, nullptr, kUnlimited).run();
  const std::uint64_t for_cutoff = 4 * Staircase::kStepsPerCurve * search.pieces() * region.edge_count();
  if (!search.fits(graph.bytes() + 1.5 * Cutoff::bytes(region, search)) || !search.has_steps(for_cutoff))
    return std::nullopt;
  search.steps += for_cutoff;

  // Mostly, no front grows wide. If one does, a sweep that thins it finds good whole paths
  // cheaply, and they cut the sweep that keeps all.
  Cutoff cutoff(graph, region, search);
  for (const std::size_t width : {tuning::kThinWidth, kUnlimited}) {
    FrontSweep sweep(graph, region, search, &cutoff, width);
    std::optional<Fronts> fronts = sweep.run();
    if (!fronts || !sweep.thinned()) return fronts;
    if (fronts->curves.size() < cutoff.known.size()) continue;
    cutoff.known.clear();
    for (std::size_t k = 0; k < fronts->curves.size(); ++k) cutoff.known.push_back(fronts->curves[k]);
  }
  return std::nullopt;
}

}  // namespace robustalign::detail
