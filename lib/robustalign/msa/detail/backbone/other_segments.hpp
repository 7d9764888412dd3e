#pragma once

#include <robustalign/ensemble/pair_model.hpp>

// A pair of proteins with a domain twice, or with its domains in another order, has several alignments. The pair's
// posterior holds the heaviest alone, and other pairs may choose otherwise. With all of them in the library,
// consistency and joining choose one for the whole family.
namespace robustalign::detail {

struct OtherSegments {
  /// The principal posterior, with the other segments as far as their residues are free in it.
  std::vector<WeightedPair> believed;
  /// The other segments' pairs. A rival copy counts for a share, so that the pair's own choice still leads.
  std::vector<WeightedPair> offered;
};

/// Nothing if the principal alignment leaves no room for another domain, or there is none. The lengths are those of a
/// and b, which the learned model prepared.
std::optional<OtherSegments> other_segments(const PreparedSequence& a, const PreparedSequence& b, ResiduePair lengths,
                                            PairPosterior principal, const Budget& budget);

}  // namespace robustalign::detail
