#pragma once

#include <robustalign/sequence/alignment.hpp>

#include <functional>

namespace robustalign::testing {

/// Every set of nested pairs of [first, end) that `allowed` takes one by one, each in order.
inline std::vector<Alignment> all_structures(int first, int end, const std::function<bool(int, int)>& allowed) {
  if (first >= end) return {{}};
  std::vector<Alignment> all = all_structures(first + 1, end, allowed);
  for (int partner = first + 1; partner < end; ++partner) {
    if (!allowed(first, partner)) continue;
    const std::vector<Alignment> later = all_structures(partner + 1, end, allowed);
    for (const Alignment& inside : all_structures(first + 1, partner, allowed)) {
      for (const Alignment& after : later) {
        Alignment& structure = all.emplace_back(Alignment{{first, partner}});
        structure.insert(structure.end(), inside.begin(), inside.end());
        structure.insert(structure.end(), after.begin(), after.end());
      }
    }
  }
  return all;
}

}  // namespace robustalign::testing
