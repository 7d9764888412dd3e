#pragma once

#include <robustalign/msa/detail/backbone/comparisons.hpp>
#include <robustalign/msa/detail/rna/rna_folds.hpp>

namespace robustalign::detail {

/// Mixes Sankoff's match probabilities into those of the letters alone, where these leave a doubt. It refers to the
/// family and the folds.
PairEvidenceMixer structure_mixer(const Family& family, const RnaFolds& folds, double prior, const Budget& budget);

/// The work of folding one RNA, for the estimate of a whole job.
double steps_to_fold(double length);

}  // namespace robustalign::detail
