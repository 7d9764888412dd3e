#pragma once

#include <robustalign/ensemble/detail/scored/weights.hpp>
#include <robustalign/support/detail/random.hpp>

namespace robustalign::detail {

/// The chance of each move back from each state, worked out once from the forward sums.
class Backtracker {
 public:
  /// The most memory that a cell of the grid takes.
  static constexpr double kBytesPerCell = 48;

  /// Over the whole grid, or over a band as sweep() takes it.
  Backtracker(const Grid& grid, const Weights& weights, std::span<const ColumnSpan> band = {});

  Alignment draw(Random& random) const;
  double log_z() const { return log_z_; }

 private:
  /// Running sums of chances, out of 2^31.
  struct Choices {
    /// Before this cell's pair: a pair, a move down, a move right; or else the start.
    std::array<std::uint32_t, 3> before_match;
    /// Before its move right: a pair, a move down; or else another move right.
    std::array<std::uint32_t, 2> before_right;
    /// Before its move down: a pair; or else another move down.
    std::array<std::uint32_t, 1> before_down;
  };

  double log_z_ = 0;
  /// The cell of pair (i, j), counted from 0, is choices_[row_offsets_[i] + j].
  std::vector<std::ptrdiff_t> row_offsets_;
  std::vector<Choices> choices_;
  /// The pairs that may come last, and the running sum of their chances. What is left is the
  /// alignment with no pairs.
  Alignment last_pairs_;
  std::vector<double> last_pair_chances_;
};

}  // namespace robustalign::detail
