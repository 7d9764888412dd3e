#pragma once

#include <robustalign/msa/detail/confidence/calibration.hpp>

#include <vector>

namespace robustalign::tools {

struct JoinExample {
  detail::JoinTerms terms;
  /// The share of the pairs across the join that are homologous.
  float outcome;
  float weight;
};

/// The numbers of a Calibration that make the examples likeliest. Throws if there are none.
std::vector<double> fit_join_network(std::vector<JoinExample> examples);

}  // namespace robustalign::tools
