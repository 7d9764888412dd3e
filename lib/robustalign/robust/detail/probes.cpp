#include <robustalign/robust/detail/probes.hpp>

#include <robustalign/pairwise/detail/exact_scores.hpp>
#include <robustalign/robust/detail/tuning.hpp>

#include <cmath>
#include <unordered_map>
#include <utility>

namespace robustalign::detail {
namespace {

using Two = ScoreRows::Two;
constexpr int kNoEdge = -1;

double least_of_sum(const Two* a, const Two* b, std::size_t width) {
  Two least = a[0] + b[0];
  for (std::size_t w = 1; w < width; ++w) least = a[w] + b[w] < least ? a[w] + b[w] : least;
  return std::min(least[0], least[1]);
}

}  // namespace

std::vector<std::vector<double>> probe_tables(const MoveCurves& curves) {
  const std::size_t corners = curves.corners().size();
  const int distances = corners == 1 ? 9 : corners == 2 ? 5 : corners <= 8 ? 3 : 2;
  std::vector<std::vector<double>> tables;
  for (std::size_t first = 0; first < corners; first += curves.kappa_nodes(first)) {
    for (int node = 0; node < curves.kappa_nodes(first); node += std::max(1, curves.kappa_nodes(first) / 2)) {
      for (int k = 0; k < (curves.varies(first) ? distances : 1); ++k)
        tables.push_back(curves.sample(first + node, curves.distance_at(k / (distances - 1.0))));
    }
  }
  if (tables.size() == 1) return tables;
  std::vector<double> mean(curves.move_count());
  for (const std::vector<double>& table : tables) {
    for (std::size_t move = 0; move < mean.size(); ++move)
      mean[move] += table[move] / static_cast<double>(tables.size());
  }
  tables.insert(tables.begin(), std::move(mean));
  return tables;
}

double probe_of_cell(const MoveCurves& curves, std::size_t probe, std::size_t cell) {
  return probe == 0 ? curves.mean_of_cell(cell) : curves.of_cell(probe - 1, cell);
}

ScoreRows exact_probes(std::vector<std::vector<double>> tables, const MoveCurves& curves, const Grid& grid) {
  double scale = curves.scale();
  while (scale * curves.largest() * (grid.m() + grid.n()) > 0x1p52) scale /= 10;
  for (std::vector<double>& table : tables) {
    for (double& score : table) score = static_cast<double>(in_fixed_point(score, scale));
  }
  return ScoreRows(tables, [&curves, scale](std::size_t probe, std::size_t cell) {
    return static_cast<double>(in_fixed_point(probe_of_cell(curves, probe, cell), scale));
  });
}

// Under each probe, over the edges e from v to w:
//
//   before(0) = 0,    before(w) = max of before(v) + score(e)
//   after(sink) = 0,  after(v)  = max of score(e) + after(w)
//
// Scores are whole numbers that doubles hold exactly, so a traceback may test for equality.
ProbedGraph::ProbedGraph(const PathGraph& graph, const ScoreRows& probes, Search& search)
    : graph_(graph),
      search_(search),
      scores_(probes.of_edges(search.grid, graph)),
      before_(probes.scorings(), graph.nodes, -HUGE_VAL),
      after_(probes.scorings(), graph.nodes, -HUGE_VAL),
      first_out_(graph.nodes + 1, static_cast<int>(graph.edges.size())),
      first_in_(graph.nodes, kNoEdge),
      next_in_(graph.edges.size()) {
  const std::size_t width = scores_.width();
  search.steps += steps(graph, probes);
  const auto relax = [&](Two* to, const Two* from, const Two* score) {
    for (std::size_t w = 0; w < width; ++w) to[w] = ScoreRows::max(to[w], from[w] + score[w]);
  };
  std::fill_n(before_[0], width, Two{});
  std::fill_n(after_[graph.sink()], width, Two{});
  const int edges = static_cast<int>(graph.edges.size());
  for (int k = 0; k < edges; ++k) {
    relax(before_[graph.edges[k].to], before_[graph.edges[k].from], scores_[k]);
    next_in_[k] = std::exchange(first_in_[graph.edges[k].to], k);
  }
  for (int k = edges - 1; k >= 0; --k) {
    relax(after_[graph.edges[k].from], after_[graph.edges[k].to], scores_[k]);
    first_out_[graph.edges[k].from] = k;
  }
}

double ProbedGraph::shortfall(int edge, std::size_t probe) const {
  const Edge& at = graph_.edges[edge];
  return after_.at(0, probe) - (before_.at(at.from, probe) + scores_.at(edge, probe) + after_.at(at.to, probe));
}

void ProbedGraph::finish(EdgePath& path, int node, std::size_t probe) const {
  while (node != graph_.sink()) {
    int k = first_out_[node];
    while (scores_.at(k, probe) + after_.at(graph_.edges[k].to, probe) != after_.at(node, probe)) ++k;
    path.push_back(k);
    node = graph_.edges[k].to;
  }
  search_.steps += 16 * path.size();
}

EdgePath ProbedGraph::best(std::size_t probe) const {
  EdgePath path;
  finish(path, 0, probe);
  return path;
}

EdgePath ProbedGraph::best_through(int edge, std::size_t probe) const {
  EdgePath path{edge};
  for (int node = graph_.edges[edge].from; node != 0; node = graph_.edges[path.back()].from) {
    int k = first_in_[node];
    while (before_.at(graph_.edges[k].from, probe) + scores_.at(k, probe) != before_.at(node, probe)) k = next_in_[k];
    path.push_back(k);
  }
  std::ranges::reverse(path);
  finish(path, graph_.edges[edge].to, probe);
  return path;
}

// Branch and bound, depth first, over the starts of rivals. A start that reaches node v has, under each probe,
// lead = its score - the score of the whole path. It is dropped in two cases:
//
// - lead + after(v) <= 0 under some probe, so that no ending wins there.
// - An earlier start at v has at least its lead under every probe. The graph has no cycle, so that one has failed.
//
// At the sink after = 0, so a start that gets there wins under every probe.
ProbedGraph::Challenge ProbedGraph::challenge(const EdgePath& path, std::uint64_t allowance) {
  const std::size_t width = scores_.width();
  struct Start {
    /// Its last edge, and the start before that.
    int edge;
    int parent;
    /// The least, over the probes, by which its best ending would win.
    double hope;
  };
  std::vector<Start> starts{{kNoEdge, 0, 0}};
  std::vector<Two> leads(width);  // for each start: its score less that of the whole path
  for (const int k : path) {
    for (std::size_t w = 0; w < width; ++w) leads[w] -= scores_[k][w];
  }
  const auto is_no_worse = [&](int one, int other) {
    for (std::size_t w = 0; w < width; ++w) {
      const Two more = leads[one * width + w] - leads[other * width + w];
      if (more[0] < 0 || more[1] < 0) return false;
    }
    return true;
  };
  std::unordered_map<int, std::vector<int>> followed;
  const std::uint64_t end = search_.steps + allowance;
  for (std::vector<int> stack{0}; !stack.empty();) {
    if (search_.steps > end || leads.size() > tuning::kMostLeads) return {false};
    const int start = stack.back();
    stack.pop_back();
    const int node = start == 0 ? 0 : graph_.edges[starts[start].edge].to;
    if (node == graph_.sink()) {
      EdgePath rival;
      for (int at = start; at != 0; at = starts[at].parent) rival.push_back(starts[at].edge);
      std::ranges::reverse(rival);
      return {true, std::move(rival)};
    }
    std::vector<int>& earlier = followed[node];
    search_.steps += 60 + 4 * earlier.size() + (first_out_[node + 1] - first_out_[node]) * (4 + 2 * width);
    if (std::ranges::any_of(earlier, [&](int other) { return is_no_worse(other, start); })) continue;
    if (earlier.size() < tuning::kRememberedStarts) earlier.push_back(start);
    const auto siblings = std::ssize(stack);
    for (int k = first_out_[node]; k < first_out_[node + 1]; ++k) {
      leads.resize((starts.size() + 1) * width);
      Two* const lead = &leads[starts.size() * width];
      for (std::size_t w = 0; w < width; ++w) lead[w] = leads[start * width + w] + scores_[k][w];
      const double hope = least_of_sum(lead, after_[graph_.edges[k].to], width);
      if (hope <= 0) continue;
      stack.push_back(static_cast<int>(starts.size()));
      starts.push_back({k, start, hope});
    }
    std::ranges::sort(stack.begin() + siblings, stack.end(), {}, [&](int k) { return std::pair(starts[k].hope, k); });
  }
  return {};
}

}  // namespace robustalign::detail
