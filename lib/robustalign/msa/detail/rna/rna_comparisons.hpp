#pragma once

#include <robustalign/msa/detail/backbone/comparisons.hpp>
#include <robustalign/msa/detail/rna/rna_folds.hpp>

namespace robustalign::detail {

/// Mixes Sankoff's match probabilities into those of the letters alone, where these leave a doubt. It refers to the
/// family and the folds.
PairEvidenceMixer structure_mixer(const Family& family, const RnaFolds& folds, double prior, const Budget& budget);

}  // namespace robustalign::detail
