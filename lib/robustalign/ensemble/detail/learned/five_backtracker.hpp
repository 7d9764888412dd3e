#pragma once

#include <robustalign/ensemble/detail/learned/five_pieces.hpp>
#include <robustalign/support/detail/random.hpp>

#include <memory>

namespace robustalign::detail {

/// Draws the alignments that have a pair, each by its weight under one regime.
class FiveBacktracker {
 public:
  static constexpr double kBytesPerCell = 28;

  /// The problem's parts must outlive it.
  explicit FiveBacktracker(const FiveStates& problem);

  Alignment draw(Random& random) const;

 private:
  enum State { match, short_down, long_down, short_right, long_right, kStates };
  struct Cell {
    /// The forward sums, over their total. Each move back chooses among the states of one cell.
    std::array<float, kStates> shares;
    /// The chance that a path through this pair starts here.
    float starts;
    /// The running sum, along the row, of the chances that a path which ends in this row ends here.
    float ends;
  };

  const Cell& cell(ResiduePair at) const { return cells_[static_cast<std::size_t>(at.i) * problem_.n() + at.j]; }
  ResiduePair last_pair(Random& random) const;

  FiveStates problem_;
  std::vector<Cell> cells_;
  /// The running sum of the chances that a path ends in each row.
  std::vector<double> last_rows_;
};

/// Draws as FiveBacktracker does, from one piece of a cut grid after another.
class PiecewiseBacktracker {
 public:
  /// The problem's parts must outlive it.
  PiecewiseBacktracker(const FiveStates& whole, const Alignment& cuts);

  Alignment draw(Random& random) const;
  const FiveStates& problem() const { return whole_; }

 private:
  FiveStates whole_;
  /// The backtrackers refer to these, so they must not move.
  std::vector<std::unique_ptr<FivePiece>> pieces_;
  std::vector<FiveBacktracker> backtrackers_;
};

}  // namespace robustalign::detail
