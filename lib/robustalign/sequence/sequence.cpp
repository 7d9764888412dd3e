#include <robustalign/sequence/sequence.hpp>

#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

namespace robustalign {
namespace {

enum class LetterHint { protein, likely_protein, likely_nucleotide, nucleotide };

LetterHint weigh_letters(std::string_view residues) {
  std::size_t bases = 0;
  std::size_t unknown = 0;
  std::size_t total = 0;
  for (const char letter : residues) {
    if (letter == '-' || letter == '?') continue;
    const std::optional<detail::Code> code = detail::code_of(letter, Alphabet::nucleotide);
    if (!code) return LetterHint::protein;
    ++total;
    bases += *code < 4 ? 1 : 0;
    unknown += detail::letters(Alphabet::nucleotide)[*code] == 'N' ? 1 : 0;
  }
  int kinds = 0;
  for (const std::string_view base : {"Aa", "Cc", "Gg", "TtUu"}) {
    kinds += residues.find_first_of(base) != std::string_view::npos ? 1 : 0;
  }
  // A third of a protein is E, F, I, L, P and Q, which are no codes of bases. One of thirty residues with none of them
  // is a repeat of a few letters, and would not have all four bases.
  const bool is_ambiguous_dna = total >= 30 && kinds == 4 && 5 * bases >= 2 * (total - unknown);
  if (!is_ambiguous_dna && (4 * (bases + unknown) < 3 * total || bases == 0)) return LetterHint::likely_protein;
  // A protein of twenty residues has next to no chance of being nine tenths A, C, G and T, unless it
  // is a run of one or two of them.
  const bool clear = bases >= 20 && 10 * (bases + unknown) >= 9 * total && kinds >= 3;
  return clear ? LetterHint::nucleotide : LetterHint::likely_nucleotide;
}

}  // namespace

Alphabet guess_alphabet(std::span<const Sequence> sequences) {
  const Sequence* protein = nullptr;
  const Sequence* nucleotide = nullptr;
  bool any_likely_protein = false;
  for (const Sequence& sequence : sequences) {
    const LetterHint evidence = weigh_letters(sequence.residues);
    if (evidence == LetterHint::protein && protein == nullptr) protein = &sequence;
    if (evidence == LetterHint::nucleotide && nucleotide == nullptr) nucleotide = &sequence;
    any_likely_protein |= evidence == LetterHint::likely_protein;
  }
  if (protein != nullptr && nucleotide != nullptr) {
    throw InputError(fmt::format("record {} is a protein, but record {} looks like DNA or RNA",
                                 detail::quote(protein->name), detail::quote(nucleotide->name)));
  }
  if (nucleotide != nullptr) return Alphabet::nucleotide;
  return protein != nullptr || any_likely_protein ? Alphabet::protein : Alphabet::nucleotide;
}

}  // namespace robustalign
