#pragma once

#include <robustalign/msa/family_alignment.hpp>
#include <robustalign/sequence/detail/genetic_code.hpp>

namespace robustalign::detail {

inline constexpr char kUntranslatedMark = ' ';
inline constexpr char kFrameshiftMark = '!';

/// For each base of a row of an alignment of codons: the amino acid of its codon, * for a stop, X for a cut or an
/// ambiguous codon, or one of the marks above.
std::string codon_marks(const PlacedRow& row, const GeneticCode& code);

}  // namespace robustalign::detail
