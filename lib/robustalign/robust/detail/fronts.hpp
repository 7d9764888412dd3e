#pragma once

#include <robustalign/pairwise/detail/path_set.hpp>
#include <robustalign/robust/detail/search.hpp>

#include <optional>

namespace robustalign::detail {

/// The classes of paths across a region that no other surely beats.
struct Fronts {
  LabelGraph labels;
  /// Of each root, in falling order of the value at the low end.
  CurveList curves;
};

/// The generalized Bellman equation on a region of a graph, from its end to its start.
/// Nothing if the search's limits run out.
std::optional<Fronts> maximal_paths(const PathGraph& graph, const Region& region, Search& search);

}  // namespace robustalign::detail
