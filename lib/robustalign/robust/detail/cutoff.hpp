#pragma once

#include <robustalign/robust/detail/search.hpp>
#include <robustalign/robust/detail/staircase.hpp>
#include <robustalign/support/detail/scratch.hpp>

namespace robustalign::detail {

/// A bound for dropping the ending of a path: no beginning could make it maximal across the region.
class Cutoff {
 public:
  Cutoff(const PathGraph& graph, const Region& region, const Search& search);

  static double bytes(const Region& region, const Search& search) {
    return static_cast<double>(search.pieces() * sizeof(Piece)) * (region.last_node - region.first_node + 1);
  }

  /// Each coefficient's greatest value over the paths that reach the node.
  ConstCurve best_before(int node) const { return place_of(node); }

  /// Of some whole paths; at first, of those that are best in some coefficient.
  Staircase known;

 private:
  Curve place_of(int node) const { return {best_.as<Piece>() + (node - region_.first_node) * pieces_, pieces_}; }
  void find_best_before(const PathGraph& graph, const Search& search);
  CurveList best_paths(const PathGraph& graph, const Search& search, std::size_t piece) const;

  Region region_;
  std::size_t pieces_;
  Scratch best_;
};

}  // namespace robustalign::detail
