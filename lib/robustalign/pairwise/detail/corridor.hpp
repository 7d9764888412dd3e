#pragma once

#include <robustalign/pairwise/detail/completions.hpp>
#include <robustalign/pairwise/detail/path_graph.hpp>

namespace robustalign::detail {

/// Residues [first, end) of a.
struct RowSpan {
  int first = 0;
  int end = 0;
};

/// The part of the grid that bounds cannot rule out. Exact work is then spent on it alone.
struct Corridor {
  /// Simplified.
  PathGraph graph;
  /// Where it was too wide to keep. Only the reference's path crosses there, if there is one.
  std::vector<RowSpan> abandoned;
};

inline constexpr std::size_t kMostLayers = 320;

template <class T>
struct CorridorQuery {
  /// Just one, if T has 64 bits.
  std::span<const FixedScores<T>> layers;
  /// With a reference, a detour from it stays if in some layer it scores as much as the stretch
  /// that it replaces. Without one, a path stays if it is within `slack` of the best.
  const Reference<T>* reference = nullptr;
  T slack = 0;
  std::size_t max_edges = 0;
};

template <class T>
Corridor find_corridor(const Grid& grid, const CorridorQuery<T>& query);

}  // namespace robustalign::detail
