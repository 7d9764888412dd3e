#pragma once

#include <robustalign/sequence/detail/codes.hpp>

namespace robustalign::detail {

/// The other strand, in the same case; with U if this one has U and no T. Gaps and unknown letters stay as they are.
Sequence reverse_complement(Sequence nucleotides);
Codes reverse_complement(const Codes& bases);

}  // namespace robustalign::detail
