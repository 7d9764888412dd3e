#pragma once

#include <robustalign/msa/detail/backbone/comparisons.hpp>
#include <robustalign/msa/detail/confidence/calibration.hpp>
#include <robustalign/msa/detail/rna/rna_folds.hpp>
#include <robustalign/rna/sankoff.hpp>

namespace robustalign::detail {

/// Adds Sankoff's algorithm, where the letters alone leave doubt. The arguments must outlive the result.
FurtherEvidence evidence_of_structure(const Family& family, const RnaFolds& folds, double prior, const Budget& budget);

/// The log odds in nats that two RNAs are related, by their letters and their structures.
double related_log_odds(const FoldedRna& a, const FoldedRna& b, const Budget& budget);

/// What the Calibration in matrices/rna_related.dat turns into those odds; nothing if the letters alone settle them.
std::optional<CalibrationTerms> relation_terms(const FoldedRna& a, const FoldedRna& b, const Budget& budget);

}  // namespace robustalign::detail
