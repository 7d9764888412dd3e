#pragma once

#include <compare>

namespace robustalign::detail {

/// Residues [first, end) of one sequence, from 0.
struct ResidueRange {
  int first = 0;
  int end = 0;

  int size() const { return end - first; }
  bool holds(int position) const { return first <= position && position < end; }
  auto operator<=>(const ResidueRange&) const = default;
};

}  // namespace robustalign::detail
