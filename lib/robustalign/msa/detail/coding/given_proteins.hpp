#pragma once

#include <robustalign/msa/detail/coding/reading_frames.hpp>
#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::detail {

/// Coding sequences laid on a given alignment of their proteins.
struct LaidGenes : FamilyGenes {
  /// By record and codon. A codon that its protein lacks gets a new column, and so do the last stops.
  Columns columns;
  int width = 0;
  /// By record and codon: the residue of its protein, in upper case, or '-'.
  std::vector<std::string> residues;
  /// By record: for each run of its protein's residues that have no codon, the base beside which it lies.
  std::vector<std::vector<int>> missing;
};

/// A record's protein is the row of its name; if no name is shared, the row in its place. Throws InputError for a
/// record that has no protein, or that does not encode it.
LaidGenes lay_on_proteins(const Family& family, const MultipleAlignment& proteins, int genetic_code,
                          const MsaOptions& options, const Budget& budget);

/// Whether a codon does not give the residue. Any codon gives X, and a first codon may give M.
bool is_mismatch(char translated, char residue, bool is_first);

}  // namespace robustalign::detail
