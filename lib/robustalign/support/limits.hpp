#pragma once

#include <cstdint>
#include <limits>

namespace robustalign {

/// What one job may use. Limits count operations and bytes, never seconds, so results are repeatable.
struct Limits {
  /// Bytes of working memory.
  std::uint64_t memory = std::uint64_t{1} << 30;
  /// Elementary steps: cells of a grid, or comparisons of score curves.
  std::uint64_t work = 10'000'000'000;

  static constexpr Limits none() {
    constexpr std::uint64_t kAll = std::numeric_limits<std::uint64_t>::max();
    return {kAll, kAll};
  }
};

}  // namespace robustalign
