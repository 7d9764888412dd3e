#pragma once

#include <robustalign/model/scoring_set.hpp>

#include "harness.hpp"

namespace robustalign::testing {

/// The case's own scoring, with other models, matrices, kappas or gap penalties. It depends on the case alone.
ScoringSet set_around(const Case& given);

/// The set on an even grid, with so many steps along the distance and kappa, and along each gap penalty.
std::vector<Scoring> scorings_across(const ScoringSet& set, int steps, int gap_steps);

}  // namespace robustalign::testing
