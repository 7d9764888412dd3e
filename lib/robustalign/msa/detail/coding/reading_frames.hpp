#pragma once

#include <robustalign/msa/detail/coding/gene_scores.hpp>
#include <robustalign/msa/msa.hpp>
#include <robustalign/support/budget.hpp>

namespace robustalign::detail {

/// How one sequence is read.
struct Gene {
  /// With any cut codon at its ends. The bases outside it are untranslated.
  ReadingFrame frame;
  /// Whether it lies on the other strand, along which its positions then count.
  bool is_reversed = false;
  /// The probability of its strand and frame.
  float sureness = 1;
};

struct FamilyGenes {
  /// By sequence. One that was not wanted has no frame.
  std::vector<Gene> genes;
  /// As in FamilyAlignment.
  std::vector<int> fitting_codes;
};

/// Chooses the strand, the frame and the genetic code for the family, and then reads each wanted sequence beside the
/// translations of sound relatives. So a sequence has a frameshift only where it differs from those. The result for
/// each does not depend on the order of the others.
FamilyGenes read_genes(std::span<const Codes> sequences, const std::vector<bool>& wanted, int genetic_code,
                       const MsaOptions& options, const Budget& budget);

/// Adds the one or two bases that lie before or after a reading, unless they follow its stop.
ReadingFrame with_cut_codons(ReadingFrame frame, const GeneScores& scores);

}  // namespace robustalign::detail
