#pragma once

#include <bit>
#include <cstddef>
#include <utility>

namespace robustalign::detail {

/// The pairs of one list, or those between two. The second list is numbered on from the first.
struct Pairing {
  std::size_t in_first = 0;
  std::size_t in_second = 0;
  /// Record k with record k, and not each with each.
  bool one_to_one = false;

  std::size_t count() const {
    if (in_second == 0) return in_first * (in_first - 1) / 2;
    return one_to_one ? in_first : in_first * in_second;
  }

  std::pair<std::size_t, std::size_t> operator[](std::size_t index) const {
    if (one_to_one) return {index, in_first + index};
    if (in_second > 0) return {index / in_second, in_first + index % in_second};
    // Pairs go 1-2, 1-3, ..., 2-3, ...; find the last record whose pairs begin at or before this one.
    const auto pairs_before = [&](std::size_t first) { return first * (2 * in_first - first - 1) / 2; };
    std::size_t first = 0;
    for (std::size_t stride = std::bit_floor(in_first); stride > 0; stride /= 2) {
      if (first + stride < in_first && pairs_before(first + stride) <= index) first += stride;
    }
    return {first, first + 1 + index - pairs_before(first)};
  }
};

}  // namespace robustalign::detail
