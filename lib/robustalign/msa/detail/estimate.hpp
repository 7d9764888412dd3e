#pragma once

#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/msa/detail/input/recipe.hpp>

namespace robustalign::detail {

/// Throws LimitError if aligning the family would pass the limits. With samples, each pair of the backbone holds
/// that many alignments beside its probabilities.
void require_fit(const Family& family, const Recipe& recipe, bool compares_backbone, bool judges, std::size_t samples,
                 const Limits& limits);

}  // namespace robustalign::detail
