#include <robustalign/msa/detail/codon_marks.hpp>

#include <robustalign/sequence/detail/strand.hpp>

namespace robustalign::detail {

std::string codon_marks(const PlacedRow& row, const GeneticCode& code) {
  const Codes bases = encode(row.sequence, Alphabet::nucleotide);
  const int end = static_cast<int>(bases.size()) - row.untranslated_after;
  std::string marks(row.untranslated_before, kUntranslatedMark);
  for (int first = row.untranslated_before; first < end; first = static_cast<int>(marks.size())) {
    int past = first + 1;
    while (past < end && row.columns[past] / 3 == row.columns[first] / 3) ++past;
    Codes codon(bases.begin() + first, bases.begin() + past);
    if (row.strand == Strand::opposite) codon = reverse_complement(codon);
    const bool is_frameshift = codon.size() < 3 && first > row.untranslated_before && past < end;
    marks.append(codon.size(), is_frameshift ? kFrameshiftMark : code.translate(codon));
  }
  marks.resize(bases.size(), kUntranslatedMark);
  return marks;
}

}  // namespace robustalign::detail
