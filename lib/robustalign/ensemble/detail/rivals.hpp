#pragma once

#include <robustalign/sequence/alignment.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/residue_range.hpp>

namespace robustalign::detail {

/// Where anchors must not cut the grid, as ranges of a. `pairs` are the probabilities that were found with the cuts.
///
/// A cut leaves out every pair of a residue before it with a residue after it. Such pairs matter only among residues
/// that the sure pairs do not explain: those lie in *holes*. A rival that pairs one hole with another gives up the sure
/// pairs between the two. It is taken to be as good as a rival can be, identical throughout. If it could then gain more
/// than it gives up, the range from the one hole to the other is returned.
///
/// `beaten` has the pairs of rivals that were summed already, and weighed less. Their residues count for no other
/// rival.
std::vector<ResidueRange> ranges_open_to_rivals(const Codes& a, const Codes& b, Alphabet alphabet,
                                                std::span<const WeightedPair> pairs, const Alignment& beaten = {});

}  // namespace robustalign::detail
