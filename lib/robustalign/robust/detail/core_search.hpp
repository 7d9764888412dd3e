#pragma once

#include <robustalign/robust/detail/set_tables.hpp>

#include <set>

namespace robustalign::detail {

/// Closes in on the core from both sides, without the whole maximal set. From below, it narrows the corridor, whose
/// shared pairs are in the core. From above, it finds *witnesses*: maximal alignments, whose missing pairs are not.
class CoreSearch {
 public:
  CoreSearch(Corridor& corridor, const SetTables& tables, const Layers& layers, Search& search)
      : corridor_(corridor), tables_(tables), layers_(layers), search_(search) {}

  /// Goes on until nothing is undecided, nothing more is learnt, or the search is out of steps. It finds at least one
  /// witness in any case.
  void run();

  Alignment core() const;
  /// The other pairs that all witnesses hold.
  Alignment undecided() const;
  const std::set<Alignment>& witnesses() const { return witnesses_; }

 private:
  struct Reference {
    EdgePath path;
    /// Of the region in which it may help.
    int edge;
  };

  void add_optima_of_grid();
  void add_witness(Alignment alignment);
  /// Returns whether anything was learnt.
  bool run_round(const ScoreRows& probes);
  void challenge_pair(ProbedGraph& probed, int edge, ResiduePair pair, std::vector<Reference>& references);
  bool narrow_by(std::span<const Reference> references);

  Corridor& corridor_;
  const SetTables& tables_;
  const Layers& layers_;
  Search& search_;
  std::set<Alignment> witnesses_;
  Alignment in_all_witnesses_;
  /// Hashes of the alignments that were challenged.
  std::set<std::uint64_t> tried_;
};

}  // namespace robustalign::detail
