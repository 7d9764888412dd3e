#pragma once

#include <robustalign/msa/family_alignment.hpp>

#include "harness.hpp"

namespace robustalign::testing {

MultipleAlignment simulated(int sequences, int length, double diameter, std::uint64_t seed, const char* model = "wag");

/// One for each, without its gaps.
std::vector<MultipleAlignment> loose_blocks(std::span<const Sequence> sequences);

void expect_alignment_of(const MultipleAlignment& rows, std::span<const Sequence> sequences,
                         bool with_empty_columns = false);

}  // namespace robustalign::testing
