#pragma once

#include <algorithm>
#include <compare>
#include <vector>

namespace robustalign::detail {

/// Residues [first, end) of one sequence, from 0.
struct ResidueRange {
  int first = 0;
  int end = 0;

  int size() const { return end - first; }
  bool holds(int position) const { return first <= position && position < end; }
  auto operator<=>(const ResidueRange&) const = default;
};

/// In order: the stretches of a sequence of this length that lie in none of the ranges.
inline std::vector<ResidueRange> ranges_outside(std::vector<ResidueRange> ranges, int length) {
  ranges.push_back({length, length});
  std::ranges::sort(ranges);
  std::vector<ResidueRange> rest;
  int first = 0;
  for (const ResidueRange range : ranges) {
    if (range.first > first) rest.push_back({first, range.first});
    first = std::max(first, range.end);
  }
  return rest;
}

}  // namespace robustalign::detail
