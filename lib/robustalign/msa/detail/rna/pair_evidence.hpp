#pragma once

#include <robustalign/msa/detail/confidence/calibration.hpp>
#include <robustalign/msa/detail/confidence/kinship.hpp>
#include <robustalign/msa/detail/rna/rna_folds.hpp>

namespace robustalign::detail {

/// What speaks for a base pair of two columns. The backbone's rows are folded three times: each alone; each with a bias
/// for columns that covary; and all as one, under the mean of their energies. The Calibration in
/// matrices/rna_consensus.dat turns the terms into a probability.
struct PairEvidence {
  ResiduePair columns;
  CalibrationTerms terms;
};
std::vector<PairEvidence> pair_evidence(const Family& family, const Columns& columns, const Kinship& kinship,
                                        const RnaFolds& folds, int threads);

}  // namespace robustalign::detail
