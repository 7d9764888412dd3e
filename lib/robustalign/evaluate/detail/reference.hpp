#pragma once

#include <robustalign/evaluate/accuracy.hpp>

namespace robustalign::detail {

inline constexpr int kUncounted = -1;

/// For each residue of each row, its column; or kUncounted for lower case, if the reference has upper.
std::vector<std::vector<int>> counted_columns(const MultipleAlignment& reference);

/// The same with the class of each column in its place, if there are any classes.
std::vector<std::vector<int>> counted_classes(const MultipleAlignment& reference, std::span<const int> classes);

/// What is compared of a row: no gaps, no case, no last stop codon, and T for U.
std::string essence(const Sequence& row);

/// For each row of the reference, its place in the test. Throws as score_alignment() does.
std::vector<std::size_t> match_rows(const MultipleAlignment& reference, const MultipleAlignment& test);

/// For each residue of each row, its column.
std::vector<std::vector<int>> residue_columns(const MultipleAlignment& rows);

/// score_alignment(), with these columns for the test's residues. One that has kUncounted is aligned with nothing.
/// `classes` is empty, or from homology_classes(). A pair is then right in any two columns of one class, and SP and TC
/// are NaN if there is no true pair.
Accuracy score_columns(const MultipleAlignment& reference, const MultipleAlignment& test,
                       const std::vector<std::vector<int>>& test_columns, std::span<const int> classes = {});

/// The pairs that SP is a share of. Where two rows have several copies of a site, only the lesser number can be paired.
double true_pairs_of(const MultipleAlignment& reference, std::span<const int> classes);

}  // namespace robustalign::detail
