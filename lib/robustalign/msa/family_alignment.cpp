#include <robustalign/msa/family_alignment.hpp>

#include <robustalign/msa/detail/codon_marks.hpp>
#include <robustalign/rna/detail/nesting.hpp>
#include <robustalign/support/error.hpp>

#include <algorithm>

namespace robustalign {

std::string FamilyAlignment::structure(bool wuss) const {
  Alignment nested;
  Alignment knots;
  for (const ConsensusPair& pair : base_pairs.value_or(std::vector<ConsensusPair>{}))
    (pair.pseudoknot ? knots : nested).push_back({pair.first, pair.second});
  std::vector<Alignment> layers = detail::nested_layers(knots);
  layers.insert(layers.begin(), nested);
  return detail::bracket_text(layers, width, wuss);
}

Sequence FamilyAlignment::gapped(std::size_t row) const {
  const PlacedRow& own = rows.at(row);
  Sequence made{own.sequence.name, std::string(width, '-')};
  for (std::size_t k = 0; k < own.columns.size(); ++k) made.residues[own.columns[k]] = own.sequence.residues[k];
  return made;
}

MultipleAlignment FamilyAlignment::gapped() const {
  MultipleAlignment all;
  for (std::size_t row = 0; row < rows.size(); ++row) all.push_back(gapped(row));
  return all;
}

MultipleAlignment FamilyAlignment::translated() const {
  if (!codons) throw OptionError("only an alignment of codons has a translation");
  const auto backwards = std::ranges::count(rows, Strand::opposite, &PlacedRow::strand);
  if (backwards > 0 && backwards < std::ssize(rows))
    throw InputError(
        "the genes lie on both strands, and so have no translated alignment; msa --strand both turns them");
  const detail::GeneticCode code(genetic_code);
  MultipleAlignment proteins;
  std::vector<bool> is_coding(width / 3);
  for (const PlacedRow& row : rows) {
    std::string& letters = proteins.emplace_back(Sequence{row.sequence.name, std::string(width / 3, '-')}).residues;
    const std::string marks = detail::codon_marks(row, code);
    for (std::size_t k = 0; k < marks.size(); ++k) {
      if (marks[k] == detail::kUntranslatedMark) continue;
      letters[row.columns[k] / 3] = marks[k] == detail::kFrameshiftMark ? 'X' : marks[k];
      is_coding[row.columns[k] / 3] = true;
    }
  }
  for (Sequence& protein : proteins) {
    std::string kept;
    for (std::size_t column = 0; column < is_coding.size(); ++column) {
      if (is_coding[column]) kept += protein.residues[column];
    }
    if (backwards > 0) std::ranges::reverse(kept);
    protein.residues = std::move(kept);
  }
  return proteins;
}

Msa FamilyAlignment::dense() const {
  Msa msa{gapped(), tree, {}, column_confidence, stable};
  for (const PlacedRow& row : rows) {
    if (column_confidence.empty()) break;
    std::vector<double>& by_column = msa.residue_confidence.emplace_back(width);
    for (std::size_t k = 0; k < row.columns.size(); ++k) by_column[row.columns[k]] = row.confidence[k];
  }
  return msa;
}

}  // namespace robustalign
