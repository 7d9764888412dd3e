#pragma once

#include <robustalign/msa/detail/coding/gene_scores.hpp>
#include <robustalign/support/budget.hpp>

namespace robustalign::detail {

/// A protein beside which bases are read.
struct GuidingProtein {
  Codes amino_acids;
  /// Whether a gene is known to begin with its first residue, so that any bases before are untranslated; and to end
  /// with its last.
  bool begins_gene = false;
  bool ends_gene = false;
  /// Whether its first residue was read from ATG, and its last from a stop. A gene may then begin or end there too,
  /// with the same kind of codon.
  bool begins_with_atg = false;
  bool ends_with_stop = false;
};

/// The reading of a strand that best fits both its own scores and the protein. It has frameshifts only where it is
/// aligned with the protein. The strand has three bases or more.
Reading read_beside(const Codes& strand, const GeneScores& scores, const GeneticCode& code,
                    const GuidingProtein& protein, const Budget& budget);

/// In nats: the score of the best local alignment of a translation with the protein, as read_beside() scores it.
double likeness(const Sequence& translation, const GuidingProtein& protein, const Budget& budget);

}  // namespace robustalign::detail
