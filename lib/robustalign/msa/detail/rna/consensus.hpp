#pragma once

#include <robustalign/msa/detail/confidence/kinship.hpp>
#include <robustalign/msa/detail/input/recipe.hpp>
#include <robustalign/msa/detail/rna/rna_folds.hpp>
#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::detail {

/// The inputs of a logistic regression, whose weights are in matrices/rna_consensus.dat.
using BasePairTerms = std::array<float, 10>;

/// What speaks for a base pair of two columns. The backbone's rows are folded, alone and again with a bias for columns
/// that covary. The terms are 1; the log odds of the mean probability with the bias and without, and of its likelier
/// and its less likely neighbour in a helix; covariation; the shares of rows that cannot pair, and that have one gap;
/// the logarithm of the span; and the log odds of the next neighbours.
struct PairEvidence {
  ResiduePair columns;
  BasePairTerms terms;
};
std::vector<PairEvidence> pair_evidence(const Family& family, const Columns& columns, const Kinship& kinship,
                                        const RnaFolds& folds, int threads);

/// The structure that the members share, in these columns. All rows count in its covariation.
std::vector<ConsensusPair> consensus_of(const Family& family, const Columns& columns, const Kinship& kinship,
                                        const RnaFolds& folds, int threads);

}  // namespace robustalign::detail
