#pragma once

#include <robustalign/msa/detail/confidence/kinship.hpp>
#include <robustalign/msa/detail/input/recipe.hpp>
#include <robustalign/msa/detail/rna/rna_folds.hpp>
#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::detail {

/// The structure that the members share, in these columns. All rows count in its covariation.
std::vector<ConsensusPair> consensus_of(const Family& family, const Columns& columns, const Kinship& kinship,
                                        const RnaFolds& folds, int threads);

}  // namespace robustalign::detail
