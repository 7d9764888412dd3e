#pragma once

#include <robustalign/sequence/alignment.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>

namespace robustalign::detail {

inline constexpr int kUncounted = -1;

/// For each residue of each row, its column; or kUncounted for lower case, if the reference has upper.
inline std::vector<std::vector<int>> counted_columns(const MultipleAlignment& reference) {
  const bool marked =
      std::ranges::any_of(reference, [](const Sequence& row) { return std::ranges::any_of(row.residues, is_upper); });
  std::vector<std::vector<int>> columns;
  for (const Sequence& row : reference) {
    columns.emplace_back();
    for (int column = 0; column < std::ssize(row.residues); ++column) {
      const char letter = row.residues[column];
      if (letter != '-') columns.back().push_back(marked && !is_upper(letter) ? kUncounted : column);
    }
  }
  return columns;
}

}  // namespace robustalign::detail
