#pragma once

#include <robustalign/sequence/detail/codes.hpp>

#include <span>

namespace robustalign::detail {

/// What each residue was expected to be from its own sequence alone: [position * residues + residue], where
/// `background` has one frequency for each plain residue.
///
/// Two strangers agree by chance where both are rich in one letter, repeat a short unit, or favour the same
/// letters at each place of a period, as collagens and coiled coils do. This is the null model that allows for it: the
/// mean of two predictors, which read the sequence from either end.
std::vector<float> expected_composition(const Codes& codes, std::span<const float> background);

}  // namespace robustalign::detail
