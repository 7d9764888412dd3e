#pragma once

#include <robustalign/sequence/sequence.hpp>

namespace robustalign::detail {

/// The other strand, in the same case; with U if this one has U and no T. Gaps and unknown letters stay as they are.
Sequence reverse_complement(Sequence nucleotides);

}  // namespace robustalign::detail
