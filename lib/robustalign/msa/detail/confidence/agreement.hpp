#pragma once

#include <robustalign/msa/detail/backbone/profile.hpp>
#include <robustalign/msa/detail/input/family.hpp>

// Compares two alignments of one family, column by column.
namespace robustalign::detail {

/// For each column of `columns`, the share of its pairs that are in one column of `other` too; 1 if it has none.
std::vector<double> shared_pairs(const Family& family, const Columns& columns, int width, const Columns& other);

/// For each column of `profile`, whether `other` has a column of just the same residues.
std::vector<bool> shared_columns(const Profile& profile, const Profile& other);

}  // namespace robustalign::detail
