#pragma once

#include <robustalign/msa/detail/rna/rna_folds.hpp>
#include <robustalign/support/budget.hpp>

namespace robustalign::detail {

/// Mixes Sankoff's match probabilities into `by_letters`, those of the letters alone, as far as the two are `related`.
void add_structure(std::vector<WeightedPair>& by_letters, double related, const Member& x, const BasePairs& of_x,
                   const Member& y, const BasePairs& of_y, const Budget& budget);

/// For the estimate of a whole job.
double steps_to_fold(double length);

}  // namespace robustalign::detail
