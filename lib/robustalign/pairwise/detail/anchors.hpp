#pragma once

#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/residue_range.hpp>

namespace robustalign::detail {

/// Residues [i, i + length) of a are the same as [j, j + length) of b.
struct Anchor {
  int i = 0;
  int j = 0;
  int length = 0;
};

/// Where the alignment of two close sequences all but surely runs, in order. It is a guess, which callers must check.
///
/// It is the longest chain of the k-mers that each sequence has just once, so repeats hold no anchor. Nor does the
/// neighbourhood of a long gap, which may lie in a repeat that is not exact. There is none at all if more than a few of
/// those k-mers are out of order, since another alignment may then be as good.
std::vector<Anchor> anchors_between(const Codes& a, const Codes& b, Alphabet alphabet);

/// For rearranged sequences, the anchors of several alignments that together hold all but a few of those k-mers, such
/// as the two arcs of a circle. The longest chain is first. There are none if it would take more than `most`.
std::vector<std::vector<Anchor>> anchor_chains(const Codes& a, const Codes& b, Alphabet alphabet, std::size_t most);

/// A long stretch of each sequence, throughout which the two share such k-mers on about one diagonal.
struct SharedBlock {
  ResidueRange in_a;
  /// On the given strand.
  ResidueRange in_b;
  bool inverted = false;
};

/// Of two sequences of bases, in any order and on either strand.
std::vector<SharedBlock> shared_blocks(const Codes& a, const Codes& b);

}  // namespace robustalign::detail
