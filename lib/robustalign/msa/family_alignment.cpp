#include <robustalign/msa/family_alignment.hpp>

#include <robustalign/rna/detail/nesting.hpp>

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
