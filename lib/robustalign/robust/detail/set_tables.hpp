#pragma once

#include <robustalign/robust/detail/coarse_bounds.hpp>
#include <robustalign/robust/detail/near_ties.hpp>
#include <robustalign/robust/detail/probes.hpp>

namespace robustalign::detail {

/// What depends on the set of scorings, and not on the sequences.
struct SetTables {
  explicit SetTables(const ScoringSet& set) : curves(set) {}

  MoveCurves curves;
  CoarseBounds bounds{curves};
  NearTies near_ties{curves};
  std::vector<std::vector<double>> probes = probe_tables(curves);
};

}  // namespace robustalign::detail
