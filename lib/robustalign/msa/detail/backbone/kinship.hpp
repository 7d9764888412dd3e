#pragma once

#include <robustalign/msa/detail/backbone/compared_pairs.hpp>
#include <robustalign/msa/family_alignment.hpp>

#include <span>
#include <vector>

namespace robustalign::detail {

/// Which members belong to the family.
struct Kinship {
  /// For each member, the probability that it belongs, at even prior odds.
  std::vector<double> related;
  /// Whether more than half of the backbone is shown to belong together. If not, no member can be called a stranger.
  bool has_majority = false;

  bool is_stranger(int x) const { return has_majority && related[x] < kProbablyRelated; }
};

/// The family is the largest set that clear relationships connect. A member's odds are a mean of its odds with the
/// other members of that set. `log_odds` is square, symmetric and in nats, with NaN for two that were not compared.
Kinship kinship_of(std::span<const double> log_odds, int count);

/// Where the compared pairs have no odds, `learned` gives them for the nearest pairs.
Kinship backbone_kinship(const ComparedPairs& compared, const Comparisons& learned, int threads);

}  // namespace robustalign::detail
