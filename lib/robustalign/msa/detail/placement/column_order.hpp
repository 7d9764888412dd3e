#pragma once

#include <robustalign/sequence/alignment.hpp>

#include <span>

namespace robustalign::detail {

/// The columns of an alignment that grows. Each keeps its number, while its place from the left rises as others come
/// in. Both count from 0. Two columns never change their order, so a row that has its columns stays valid.
class ColumnOrder {
 public:
  explicit ColumnOrder(int width);

  int width() const { return static_cast<int>(at_.size()); }
  int place_of(int column) const { return places_[column]; }
  std::span<const int> places() const { return places_; }
  int column_at(int place) const { return at_[place]; }
  /// Counts a row's residues, so that the fuller columns are known.
  void fill(std::span<const int> columns);

  /// Where a residue goes: to the column at a place, or to a new one before that place.
  struct Seat {
    int place = 0;
    /// From 1 for a new column, counted away from the row's other residues.
    int beyond = 0;
  };
  /// The seats of a sequence's residues. `anchors` pairs some of them with places. Nothing speaks for any column for
  /// the other residues, and new columns would only widen the alignment. So they take the free columns beside the
  /// anchors, the well-filled ones first.
  std::vector<Seat> seats_for(const Alignment& anchors, int length) const;
  /// Makes the new columns, which these rows share, and returns the columns of each row.
  std::vector<std::vector<int>> seat(std::span<const std::vector<Seat>> rows);

 private:
  /// Appends the seats of `count` residues among the places [first, end), nearest to the anchor: the one at `end` if
  /// `from_right`, or else the one before `first`. Those that find no place get new columns on the far side.
  void add_free_seats(int count, int first, int end, bool from_right, std::vector<Seat>& seats) const;

  /// The column at each place, and the reverse.
  std::vector<int> at_;
  std::vector<int> places_;
  /// By column: how many residues it has.
  std::vector<int> residues_;
};

}  // namespace robustalign::detail
