#pragma once

#include <robustalign/sequence/alignment.hpp>

namespace robustalign::detail {

inline constexpr int kUncounted = -1;

/// For each residue of each row, its column; or kUncounted for lower case, if the reference has upper.
std::vector<std::vector<int>> counted_columns(const MultipleAlignment& reference);

/// What is compared of a row: no gaps, no case, no last stop codon, and T for U.
std::string essence(const Sequence& row);

/// For each row of the reference, its place in the test. Throws as score_alignment() does.
std::vector<std::size_t> match_rows(const MultipleAlignment& reference, const MultipleAlignment& test);

}  // namespace robustalign::detail
