#pragma once

#include <robustalign/pairwise/detail/completions.hpp>

#include <optional>

// For long, close sequences the exact engines need only a few diagonals of the grid, and a bound proves which.
namespace robustalign::detail {

/// The points (i, j) with first <= j - i <= last. They include both corners.
struct Diagonals {
  int first = 0;
  int last = 0;

  int width() const { return last - first + 1; }
};

/// Holds every path that scores at least `mark`.
///
/// A path through diagonal d leaves at least max(0, -d) + max(0, d - (n - m)) residues of a unmatched. Gaps cost
/// nothing at best, so it scores at most the sum of the other residues' best scores. The same holds for b.
template <class T>
Diagonals diagonals_reaching(const Grid& grid, const FixedScores<T>& scores, T mark);

/// Diagonals that hold every path that reaches the reference's total in some layer. With no reference, they hold every
/// path within `slack` of the best. Nothing if the whole grid in vector code would be quicker.
template <class T>
std::optional<Diagonals> proved_diagonals(const Grid& grid, std::span<const FixedScores<T>> layers,
                                          const Reference<T>* reference, T slack);

/// for_each_completion_row(), over the paths that keep to the diagonals.
template <class T>
void for_each_row_within(Diagonals diagonals, const Grid& grid, std::span<const FixedScores<T>> layers,
                         const Reference<T>* reference, const std::function<void(const CompletionRow<T>&)>& visit);

}  // namespace robustalign::detail
