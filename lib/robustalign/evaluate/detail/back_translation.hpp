#pragma once

#include <robustalign/evaluate/detail/true_family.hpp>
#include <robustalign/sequence/detail/genetic_code.hpp>
#include <robustalign/support/detail/random.hpp>

namespace robustalign::detail {

/// Turns a family of proteins into their genes, without stop codons. Each column becomes three. `gc` is the chance of
/// G or C wherever the code leaves a choice.
void back_translate(TrueFamily& family, const GeneticCode& code, double gc, Random& random);

}  // namespace robustalign::detail
