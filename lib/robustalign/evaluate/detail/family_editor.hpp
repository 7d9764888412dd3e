#pragma once

#include <robustalign/evaluate/detail/stretches.hpp>
#include <robustalign/evaluate/detail/true_family.hpp>

#include <functional>

namespace robustalign::detail {

/// Columns [first, end), from 0.
struct ColumnRange {
  int first = 0;
  int end = 0;

  int size() const { return end - first; }
};

/// The changes that events are made of. Each keeps the origins true, and credits new columns to the last event.
class FamilyEditor {
 public:
  /// From 0, in rising order.
  using Rows = std::vector<int>;

  FamilyEditor(TrueFamily& family, const Limits& limits, Random& random)
      : family_(family), limits_(limits), random_(random) {}

  int width() const { return static_cast<int>(family_.origins.size()); }
  Rows all() const;
  Rows all_but(const Rows& rows) const;
  /// The rows below one branch of the tree. Clades of any size up to half the family are about equally likely.
  Rows branch();
  /// The columns of a row's residues.
  std::vector<int> columns_of(int row) const;

  /// New sites before column `at`, which hold `letters_of(row)` in each of the rows.
  void insert(int at, int length, const Rows& rows, const std::function<std::string(int)>& letters_of);
  /// New sites, where the rows descend from one stretch by their tree.
  void insert_inherited(int at, int length, const Rows& rows, StretchMaker& maker);
  /// New columns of the same sites, before column `at`. `at` is outside the range, or at one of its ends.
  void copy(ColumnRange from, int at, const Rows& rows, bool inverted = false);
  void move(ColumnRange from, int at, const Rows& rows, bool inverted = false);
  /// A row that would lose all its residues keeps them.
  void erase(ColumnRange range, const Rows& rows);
  /// Substitutions over `distance` PAM, in one row.
  void mutate(ColumnRange range, int row, const RateModel& model, double distance);
  /// New rows that equal `row`, as its sisters in the tree at `distance` PAM.
  Rows add_sisters(int row, int count, double distance);
  void drop_empty_columns();

 private:
  void require_room(double rows, double columns) const;
  void add_columns(int at, std::span<const Origin> origins);

  TrueFamily& family_;
  Limits limits_;
  Random& random_;
};

}  // namespace robustalign::detail
