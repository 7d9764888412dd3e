#pragma once

#include <robustalign/sequence/detail/genetic_code.hpp>
#include <robustalign/support/budget.hpp>

namespace robustalign::detail {

/// Where each codon of a sequence starts, and then its length. A frameshift, or a cut end, is a codon of one or two
/// bases.
using ReadingFrame = std::vector<int>;

/// Reads each sequence so that it has few frameshifts and stops, and is most like the translation of a sound relative.
/// The result for each does not depend on the order of the others.
std::vector<ReadingFrame> reading_frames(std::span<const Codes> sequences, const GeneticCode& code, int threads,
                                         const Budget& budget);

/// One letter for each codon, with X for a stop or a broken codon.
std::string translation(const Codes& bases, const ReadingFrame& frame, const GeneticCode& code);

}  // namespace robustalign::detail
