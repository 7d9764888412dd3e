#pragma once

#include <robustalign/sequence/detail/codes.hpp>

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

}  // namespace robustalign::detail
