#pragma once

#include <robustalign/msa/detail/backbone/library.hpp>

#include <functional>

namespace robustalign::detail {

/// An alignment of some of a family's sequences. Each column is used by some row or frame.
struct Profile {
  struct Row {
    int sequence = 0;
    /// The column of each residue.
    std::vector<int> columns;

    bool operator==(const Row&) const = default;
  };
  std::vector<Row> rows;
  int width = 0;
  /// A frame for each given alignment in the profile: where all its columns lie, empty ones too. `sequence` is one of
  /// its rows.
  std::vector<Row> frames;

  /// Sets the width, and closes up the columns that nothing uses.
  static Profile of_rows(std::vector<Row> rows, std::vector<Row> frames = {});
  /// Column c becomes new_columns[c], in rows and frames. The caller sets the width.
  void move_columns(std::span<const int> new_columns);
};

/// Aligns two profiles for the greatest sum of scores over the paired columns, with no gap penalty:
///
///   score(c, d) = sum of the library's links from the residues in column c of one to those in column d of the other
class ProfileAligner {
 public:
  /// `joined` is called after each join.
  explicit ProfileAligner(const Library& library, std::function<void()> joined = {})
      : library_(library), joined_(std::move(joined)), column_of_(library.residues(), kAbsent) {}

  Profile join(Profile a, Profile b);

 private:
  static constexpr int kAbsent = -1;

  /// For each two columns that any link joins, in order.
  std::vector<WeightedPair> column_scores(const Profile& a, const Profile& b);

  const Library& library_;
  std::function<void()> joined_;
  /// By residue: its column, while its profile is the `b` of column_scores(); otherwise kAbsent.
  std::vector<int> column_of_;
};

}  // namespace robustalign::detail
