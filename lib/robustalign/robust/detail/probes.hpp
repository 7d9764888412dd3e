#pragma once

#include <robustalign/robust/detail/edge_scores.hpp>
#include <robustalign/robust/detail/narrowing.hpp>

namespace robustalign::detail {

/// Some scorings of a set, and their mean, as [probe][move]. An alignment that no other beats under all of these is
/// maximal, since one that beats it under the whole set does so under any mean of its scorings.
std::vector<std::vector<double>> probe_tables(const MoveCurves& curves);

/// For scores by position, whose probes have only the gaps: the score of the cell i * n + j.
double probe_of_cell(const MoveCurves& curves, std::size_t probe, std::size_t cell);

/// The probes in whole units, so fine that doubles just hold every sum on this grid exactly.
ScoreRows exact_probes(std::vector<std::vector<double>> tables, const MoveCurves& curves, const Grid& grid);

/// A graph, with the best score to and from each node under each probe.
class ProbedGraph {
 public:
  ProbedGraph(const PathGraph& graph, const ScoreRows& probes, Search& search);

  static double bytes(const PathGraph& graph, const ScoreRows& probes) {
    return ScoreRows::bytes(probes.scorings() + 2, graph.edges.size() + 2UL * graph.nodes);
  }

  static std::uint64_t steps(const PathGraph& graph, const ScoreRows& probes) {
    return (3 * graph.edges.size() + graph.pairs.size()) * (4 + 2 * probes.width());
  }

  std::size_t probes() const { return scores_.scorings(); }
  /// By how much the best path through an edge falls short of the best.
  double shortfall(int edge, std::size_t probe) const;
  EdgePath best_through(int edge, std::size_t probe) const;
  EdgePath best(std::size_t probe) const;

  struct Challenge {
    /// False if the allowance ran out.
    bool decided = true;
    /// It scores more under every probe. Empty if none does.
    EdgePath rival;
  };
  Challenge challenge(const EdgePath& path, std::uint64_t allowance);

 private:
  void finish(EdgePath& path, int node, std::size_t probe) const;

  const PathGraph& graph_;
  Search& search_;
  ScoreRows scores_;
  ScoreRows before_;
  ScoreRows after_;
  /// By node, with one more at the end.
  std::vector<int> first_out_;
  /// The edges into a node form a list.
  std::vector<int> first_in_;
  std::vector<int> next_in_;
};

}  // namespace robustalign::detail
