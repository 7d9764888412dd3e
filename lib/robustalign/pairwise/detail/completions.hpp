#pragma once

#include <robustalign/pairwise/detail/best_row.hpp>
#include <robustalign/pairwise/detail/grid.hpp>

#include <functional>
#include <span>
#include <vector>

namespace robustalign::detail {

/// Scores in fixed point. Gap penalties are not negative.
template <class T>
struct FixedScores {
  int codes = 0;
  /// Row-major over the codes.
  std::vector<T> match;
  T open = 0;
  T extend = 0;
  /// If so, `match` has a row for each residue of a, and `codes` is the length of b.
  bool by_position = false;

  T of(const Grid& grid, ResiduePair pair) const {
    return match[by_position ? static_cast<std::size_t>(pair.i) * codes + pair.j
                             : grid.a[pair.i] * codes + grid.b[pair.j]];
  }
  T of(Gaps gaps) const { return -gaps.cost(open, extend); }
};

/// An alignment that other paths are measured against, in several layers of scores at once.
template <class T>
struct Reference {
  Alignment pairs;
  /// For each residue of a, its partner or -1.
  std::vector<int> partner;
  /// [i * layers + layer]: the reference's score from just after the pair of residue i to the end.
  std::vector<T> after;
  /// By layer.
  std::vector<T> total;

  Reference(const Grid& grid, Alignment alignment, std::span<const FixedScores<T>> layers);
};

/// For one row of points, the best score from each point to the end, given that a pair precedes it.
template <class T>
struct CompletionRow {
  /// Rows are held layer after layer, each as BestRow leaves it for the reversed sequences.
  struct Layout {
    int m;
    int n;
    int width;
    int layer_stride;
    int lanes;
    const int* places;
    /// By layer, then place: the skews of row m.
    const T* column_skews;
    const FixedScores<T>* layers;
  };

  int i = 0;
  /// Of a whole alignment, in layer 0. Meaningless if there is a reference.
  T best_total = 0;
  const T* scores;
  Layout layout;

  T at(int j, int layer = 0) const {
    const T* const row = scores + layer * layout.layer_stride;
    const int place = layout.places[layout.n - j];
    const T skewed = std::max(row[place], row[layout.width + (place & (layout.lanes - 1))]);
    return skewed - (layout.m - i + layout.n - j) * layout.layers[layer].extend;
  }

  /// At least the greatest at(j) of this row. The padding may raise it, but not past at(0) of some later row.
  T highest(int layer = 0) const {
    return highest_of(scores + layer * layout.layer_stride, layout.column_skews + layer * layout.width, layout.width) -
           (layout.m - i) * layout.layers[layer].extend;
  }
};

/// Visits rows 0 to m, in memory that grows little faster than n.
///
/// With a reference, a path that reaches one of its pairs must follow it from there. A completion
/// then measures only the detour that a point lies on, and gains nothing from detours further on.
///
/// Paths that the reference beats in all layers may be left out. With no reference, so may those more than `slack`
/// below the best.
template <class T>
void for_each_completion_row(const Grid& grid, std::span<const FixedScores<T>> layers, const Reference<T>* reference,
                             const std::function<void(const CompletionRow<T>&)>& visit, T slack = 0);

template <class T>
struct ScoredAlignment {
  Alignment alignment;
  T score = 0;
};

/// The lexicographically first alignment of the best score.
template <class T>
ScoredAlignment<T> first_best_alignment(const Grid& grid, const FixedScores<T>& scores);

template <class T>
T best_score(const Grid& grid, const FixedScores<T>& scores) {
  T best = 0;
  for_each_completion_row<T>(grid, {&scores, 1}, nullptr, [&](const CompletionRow<T>& row) { best = row.best_total; });
  return best;
}

/// The largest factor by which scores of up to `largest` may be scaled for use as T on this grid.
template <class T>
double largest_scale(const Grid& grid, double largest);

}  // namespace robustalign::detail
