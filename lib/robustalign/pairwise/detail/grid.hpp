#pragma once

#include <robustalign/sequence/alignment.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/limits.hpp>

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

// The space of alignments that every engine shares, and the one definition of the recurrence over it.
// Point (i, j) lies after i residues of a and j residues of b.
namespace robustalign::detail {

/// Gaps, counted as what they are charged for.
struct Gaps {
  int opens = 0;
  int extends = 0;

  static constexpr Gaps of_length(int length) { return length == 0 ? Gaps{} : Gaps{1, length - 1}; }
  /// Of skipping residues of both sequences between two pairs.
  static constexpr Gaps between(int of_a, int of_b) { return of_length(of_a) + of_length(of_b); }
  constexpr Gaps operator+(Gaps other) const { return {opens + other.opens, extends + other.extends}; }

  template <class T>
  constexpr T cost(T open, T extend) const {
    return static_cast<T>(opens) * open + static_cast<T>(extends) * extend;
  }
};

inline constexpr Gaps kOpen{1, 0};
inline constexpr Gaps kExtend{0, 1};

struct Grid {
  Codes a;
  Codes b;
  Mode mode = Mode::global;
  /// False only for Probalign's probabilities, in which no gap in one sequence touches one in the other.
  bool gaps_touch = true;
  /// Whether it came from reversed(), so that scores by position must be read from their end.
  bool is_reversed = false;

  int m() const { return static_cast<int>(a.size()); }
  int n() const { return static_cast<int>(b.size()); }
  Grid reversed() const { return {{a.rbegin(), a.rend()}, {b.rbegin(), b.rend()}, mode, gaps_touch, !is_reversed}; }
  double cells() const { return (m() + 1.0) * (n() + 1.0); }

  /// Of the residues before the first pair, or after the last.
  Gaps overhang(int of_a, int of_b) const {
    if (mode == Mode::global) return Gaps::between(of_a, of_b);
    return mode == Mode::free_ends ? Gaps::of_length(std::min(of_a, of_b)) : Gaps{};
  }
  bool allows_overhang(int of_a, int of_b) const { return gaps_touch || mode == Mode::local || of_a == 0 || of_b == 0; }
  /// Of the alignment that has no pairs.
  Gaps unmatched() const { return mode == Mode::global ? Gaps::between(m(), n()) : Gaps{}; }

  Gaps gaps_of(std::span<const ResiduePair> alignment) const {
    if (alignment.empty()) return unmatched();
    Gaps gaps = overhang(alignment.front().i, alignment.front().j) +
                overhang(m() - 1 - alignment.back().i, n() - 1 - alignment.back().j);
    for (std::size_t k = 1; k < alignment.size(); ++k) {
      gaps = gaps + Gaps::between(alignment[k].i - alignment[k - 1].i - 1, alignment[k].j - alignment[k - 1].j - 1);
    }
    return gaps;
  }
};

/// Throws LimitError if their grid has more cells than `limits` allow steps, or its rows too many bytes.
void require_room(const Codes& a, const Codes& b, const Limits& limits);
/// Checks that first.
Grid make_grid(const Sequence& a, const Sequence& b, Alphabet alphabet, Mode mode, const Limits& limits);

/// Such as "aligning 300 with 400 residues", for messages.
std::string describe_job(const Codes& a, const Codes& b);
inline std::string describe_job(const Grid& grid) {
  return describe_job(grid.a, grid.b);
}

/// The paths that hold at least one pair and reach a point, by their last move. Between two pairs a
/// path goes down (skipping residues of a) before it goes right, so each alignment has one path.
template <class Value>
struct Cell {
  Value match;
  Value down;
  Value right;
};

/// The semiring that an engine supplies. A Value stands for a set of paths: either() is its sum, with no_path() as 0,
/// and then() multiplies by a move, with empty_path() as 1.
template <class A>
concept PathAlgebra = requires(const A algebra, const typename A::Value value, ResiduePair pair, Gaps gaps) {
  { algebra.no_path() } -> std::same_as<typename A::Value>;
  { algebra.empty_path() } -> std::same_as<typename A::Value>;
  { algebra.either(value, value) } -> std::same_as<typename A::Value>;
  { algebra.then(value, pair) } -> std::same_as<typename A::Value>;
  { algebra.then(value, gaps) } -> std::same_as<typename A::Value>;
};

/// Residues [first, end) of b, and so the points after them.
struct ColumnSpan {
  int first = 0;
  int end = std::numeric_limits<int>::max();
};

inline double cells_of(std::span<const ColumnSpan> band) {
  double sum = 0;
  for (const ColumnSpan row : band) sum += row.end - row.first;
  return sum;
}

/// Fills row i >= 1, of n + 1 cells, from the row above. This is Gotoh's recurrence, in the semiring's + and *:
///
///   match(i, j) = [(match + down + right)(i - 1, j - 1) + overhang(i - 1, j - 1)] * pair(i - 1, j - 1)
///   down(i, j)  = match(i - 1, j) * open + down(i - 1, j) * extend
///   right(i, j) = (match + down)(i, j - 1) * open + right(i, j - 1) * extend
template <PathAlgebra A>
void fill_row(const Grid& grid, const A& paths, int i, const Cell<typename A::Value>* above,
              Cell<typename A::Value>* row, ColumnSpan span = {}) {
  row[span.first] = {paths.no_path(), paths.no_path(), paths.no_path()};
  for (int j = span.first + 1; j <= std::min(span.end, grid.n()); ++j) {
    const auto& diagonal = above[j - 1];
    const auto& left = row[j - 1];
    auto before_pair = paths.either(paths.either(diagonal.match, diagonal.down), diagonal.right);
    if (grid.allows_overhang(i - 1, j - 1)) {
      before_pair = paths.either(before_pair, paths.then(paths.empty_path(), grid.overhang(i - 1, j - 1)));
    }
    const auto before_right = grid.gaps_touch ? paths.either(left.match, left.down) : left.match;
    row[j].match = paths.then(before_pair, ResiduePair{i - 1, j - 1});
    row[j].down = paths.either(paths.then(above[j].match, kOpen), paths.then(above[j].down, kExtend));
    row[j].right = paths.either(paths.then(before_right, kOpen), paths.then(left.right, kExtend));
  }
}

/// Adds to `total` the alignments whose last pair is in row i.
template <PathAlgebra A>
void add_endings(const Grid& grid, const A& paths, int i, const Cell<typename A::Value>* row, typename A::Value& total,
                 ColumnSpan span = {}) {
  for (int j = span.first + 1; j <= std::min(span.end, grid.n()); ++j) {
    if (!grid.allows_overhang(grid.m() - i, grid.n() - j)) continue;
    total = paths.either(total, paths.then(row[j].match, grid.overhang(grid.m() - i, grid.n() - j)));
  }
}

/// The Value of all alignments. Calls visit(i, above, row) for each row from 1 to m.
/// With a band, of those that keep to its span in each row. Neither end of the spans may ever move left.
template <PathAlgebra A, class Visit>
typename A::Value sweep(const Grid& grid, const A& paths, Visit visit, std::span<const ColumnSpan> band = {}) {
  using Row = std::vector<Cell<typename A::Value>>;
  Row above(grid.n() + 1, {paths.no_path(), paths.no_path(), paths.no_path()});
  Row row = above;
  typename A::Value total = paths.then(paths.empty_path(), grid.unmatched());
  for (int i = 1; i <= grid.m(); ++i) {
    heed_cancellation();
    const ColumnSpan span = band.empty() ? ColumnSpan{} : band[i - 1];
    fill_row(grid, paths, i, above.data(), row.data(), span);
    add_endings(grid, paths, i, row.data(), total, span);
    visit(i, above, row);
    std::swap(above, row);
  }
  return total;
}

template <PathAlgebra A>
typename A::Value sweep(const Grid& grid, const A& paths) {
  return sweep(grid, paths, [](int, const auto&, const auto&) {});
}

}  // namespace robustalign::detail
