#pragma once

#include <robustalign/msa/detail/backbone/guide.hpp>

namespace robustalign::detail {

struct JoinedBackbone {
  /// With its rows in the order of the members.
  Profile profile;
  /// The match probabilities after the rounds of consistency.
  std::vector<Matches> consistent;
};

/// Makes the match probabilities consistent, joins the groups along the guide tree, and refines the result. `direct`
/// has a list for each of the compared pairs: their own, or those of a sample or of another scoring.
JoinedBackbone join_backbone(std::vector<Matches> direct, const ComparedPairs& compared, const Guide& guide,
                             const Recipe& recipe, const MsaOptions& options);

}  // namespace robustalign::detail
