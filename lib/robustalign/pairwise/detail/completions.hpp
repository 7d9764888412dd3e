#pragma once

#include <robustalign/pairwise/detail/best_row.hpp>
#include <robustalign/pairwise/detail/grid.hpp>

#include <functional>
#include <span>
#include <vector>

namespace robustalign::detail {

/// Scores in fixed point. Gap costs are not negative.
template <class T>
struct FixedScores {
  int codes = 0;
  /// Row-major over the codes.
  std::vector<T> match;
  T open = 0;
  T extend = 0;

  T of(const Grid& grid, ResiduePair pair) const { return match[grid.a[pair.i] * codes + grid.b[pair.j]]; }
  T of(Gaps gaps) const { return -gaps.cost(open, extend); }
};

/// An alignment that other paths are measured against, in several lanes of scores at once.
template <class T>
struct Reference {
  Alignment pairs;
  /// For each residue of a, its partner or -1.
  std::vector<int> partner;
  /// [i * lanes + lane]: the score that follows the pair of residue i.
  std::vector<T> after;
  /// By lane.
  std::vector<T> total;

  Reference(const Grid& grid, Alignment alignment, std::span<const FixedScores<T>> lanes);
};

/// For one row of points, the best score from each point to the end, given that a pair precedes it.
template <class T>
struct CompletionRow {
  int i = 0;
  /// Of a whole alignment, in lane 0. Meaningless if there is a reference.
  T best_total = 0;
  /// Of lane 0, as BestRow leaves them.
  const T* scores = nullptr;
  std::ptrdiff_t lane_stride = 0;
  int size = 0;
  int vector_lanes = 0;
  /// The place of column 0; the others' lie towards lower addresses.
  const int* place = nullptr;
  /// What the skew of BestRow has added to column 0, in lane 0; laid out likewise.
  const T* skew = nullptr;
  std::ptrdiff_t skew_stride = 0;

  T at(int j, int lane = 0) const {
    return best_at(scores + lane * lane_stride, size, vector_lanes, place[-j]) - skew[lane * skew_stride - j];
  }
};

/// Visits rows 0 to m, in memory that grows little faster than n.
///
/// With a reference, a path that reaches one of its pairs must follow it from there. A completion
/// then measures only the detour that a point lies on, and gains nothing from detours further on.
template <class T>
void for_each_completion_row(const Grid& grid, std::span<const FixedScores<T>> lanes, const Reference<T>* reference,
                             const std::function<void(const CompletionRow<T>&)>& visit);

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
