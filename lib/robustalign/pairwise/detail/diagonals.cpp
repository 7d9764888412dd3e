#include <robustalign/pairwise/detail/diagonals.hpp>

#include <robustalign/pairwise/detail/anchors.hpp>
#include <robustalign/pairwise/detail/replay.hpp>
#include <robustalign/pairwise/detail/stripes.hpp>
#include <robustalign/pairwise/detail/tuning.hpp>

#include <array>
#include <cstdint>
#include <numeric>

namespace robustalign::detail {

/// The completions of completions.cpp within a band, by Gotoh's recurrence with no skew. Row x and column y are point
/// (m - x, n - y):
///
///   match(x, y)     = s + best(x - 1, y - 1), or s + after[m - x] at a pair of the reference
///   down(x + 1, y)  = max(match(x, y) - open, down(x, y) - extend)
///   right(x, y + 1) = max(match(x, y) - open, down(x, y) - open, right(x, y) - extend)
///   best(x, y)      = max(match, down, right, and 0 if local)
///
/// A row holds `best` and the carry `down`, by layer and then by diagonal y - x.
template <class T>
class DiagonalRows {
 public:
  DiagonalRows(Diagonals diagonals, const Grid& grid, std::span<const FixedScores<T>> layers,
               const Reference<T>* reference)
      : grid_(grid),
        layers_(layers),
        reference_(reference),
        least_(grid.n() - grid.m() - diagonals.last),
        stride_(diagonals.width() + 1),
        reversed_b_(grid.b.rbegin(), grid.b.rend()),
        best_total_(layers[0].of(grid.unmatched())) {}

  RowRecurrence<T> recurrence() {
    const std::size_t size = layers_.size() * stride_;
    return {grid_.m(), size, size,
            [this, size](T* row, T* down) {
              std::fill_n(down, size, kNever<T>);
              advance(0, nullptr, row, down);
            },
            [this](int x, const T* previous, T* row, T* down) { advance(x, previous, row, down); }};
  }

  /// Valid once every row has been computed.
  T best_total() const { return best_total_; }
  /// The columns [first, end) of a row that lie within the diagonals.
  int first(int x) const { return std::max(0, x + least_); }
  int end(int x) const { return std::min(grid_.n() + 1, x + least_ + stride_ - 1); }
  T best(const T* row, int layer, int x, int y) const { return row[layer * stride_ + y - x - least_]; }

 private:
  void advance(int x, const T* previous, T* rows, T* downs) {
    const int i = grid_.m() - x;
    const T border = grid_.mode == Mode::global ? kNever<T> : 0;
    const T floor = grid_.mode == Mode::local ? 0 : kNever<T>;
    const int forced =
        x > 0 && reference_ != nullptr && reference_->partner[i] >= 0 ? grid_.n() - reference_->partner[i] : -1;
    for (int layer = 0; layer < std::ssize(layers_); ++layer) {
      const T open = layers_[layer].open;
      const T extend = layers_[layer].extend;
      const T* const scores = x > 0 ? &layers_[layer].match[grid_.a[i] * layers_[layer].codes] : nullptr;
      T right = kNever<T>;
      for (int y = first(x), k = layer * stride_ + y - x - least_, stop = end(x); y < stop; ++y, ++k) {
        // The point above is on the next diagonal. Past the last there is a spare element, which no path reaches.
        const T down = downs[k + 1];
        T match = x == 0 && y == 0 ? 0 : border;
        if (x > 0 && y > 0)
          match =
              scores[reversed_b_[y - 1]] + (y == forced ? reference_->after[i * layers_.size() + layer] : previous[k]);
        rows[k] = std::max({match, down, right, floor});
        right = std::max({std::max(match, down) - open, right - extend, kNever<T>});
        downs[k] = std::max({match - open, down - extend, kNever<T>});
      }
    }
    // The points that a path may start from at no cost.
    for (int y = first(x); y < end(x) && (i == 0 || grid_.mode != Mode::global); ++y) {
      const int free_ends = (i == 0 ? 1 : 0) + (y == grid_.n() ? 1 : 0);
      if (free_ends >= (grid_.mode == Mode::global ? 2 : grid_.mode == Mode::free_ends ? 1 : 0))
        best_total_ = std::max(best_total_, best(rows, 0, x, y));
    }
  }

  const Grid& grid_;
  std::span<const FixedScores<T>> layers_;
  const Reference<T>* reference_;
  /// The least y - x in the band.
  int least_;
  int stride_;
  Codes reversed_b_;
  T best_total_;
};

namespace {

/// The most residues of `own` that a path can leave unmatched and still score `mark`. A residue gains at most its best
/// score against a letter of `other`, or 0. With k unmatched, the sum of all but the k least gains is a bound.
template <class T, class Score>
int most_unmatched(const Codes& own, const Codes& other, int codes, T mark, Score score) {
  std::array<bool, kMostCodes> in_other{};
  for (const Code code : other) in_other[code] = true;
  std::vector<T> best(codes);
  for (int a = 0; a < codes; ++a) {
    for (int b = 0; b < codes; ++b) best[a] = in_other[b] ? std::max(best[a], score(a, b)) : best[a];
  }
  std::vector<T> gains;
  for (const Code code : own) gains.push_back(best[code]);
  std::ranges::sort(gains);
  T most = std::accumulate(gains.begin(), gains.end(), T{0});
  int count = 0;
  while (count < std::ssize(gains) && (most -= gains[count]) >= mark) ++count;
  return count;
}

/// Around the anchors, if those cover a good part of the sequences.
std::optional<Diagonals> likely_diagonals(const Grid& grid, Alphabet alphabet) {
  Diagonals found{std::min(0, grid.n() - grid.m()), std::max(0, grid.n() - grid.m())};
  int covered = 0;
  for (const Anchor& anchor : anchors_between(grid.a, grid.b, alphabet)) {
    found = {std::min(found.first, anchor.j - anchor.i), std::max(found.last, anchor.j - anchor.i)};
    covered += anchor.length;
  }
  if (3 * covered < grid.m()) return std::nullopt;
  return Diagonals{found.first - tuning::kDiagonalMargin, found.last + tuning::kDiagonalMargin};
}

template <class T>
T best_within(Diagonals diagonals, const Grid& grid, const FixedScores<T>& scores) {
  DiagonalRows<T> rows(diagonals, grid, {&scores, 1}, nullptr);
  const RowRecurrence<T> recurrence = rows.recurrence();
  std::vector<T> row(recurrence.row_size);
  std::vector<T> down(recurrence.carry_size);
  recurrence.start(row.data(), down.data());
  for (int x = 1; x <= grid.m(); ++x) {
    heed_cancellation();
    recurrence.advance(x, row.data(), row.data(), down.data());  // a point reads only its own diagonal of the row above
  }
  return rows.best_total();
}

}  // namespace

template <class T>
Diagonals diagonals_reaching(const Grid& grid, const FixedScores<T>& scores, T mark) {
  const int of_a = most_unmatched(grid.a, grid.b, scores.codes, mark,
                                  [&](int a, int b) { return scores.match[a * scores.codes + b]; });
  const int of_b = most_unmatched(grid.b, grid.a, scores.codes, mark,
                                  [&](int b, int a) { return scores.match[a * scores.codes + b]; });
  const int corner = grid.n() - grid.m();
  return {std::min({0, corner, std::max(-of_a, corner - of_b)}), std::max({0, corner, std::min(corner + of_a, of_b)})};
}

template <class T>
std::optional<Diagonals> proved_diagonals(const Grid& grid, std::span<const FixedScores<T>> layers,
                                          const Reference<T>* reference, T slack) {
  const int widest = grid.n() / (sizeof(T) == 4 ? tuning::kWidthPartsFor32Bits : tuning::kWidthPartsOtherwise);
  // A table by position has a number for each cell, so a band would save little.
  if (layers[0].by_position || std::min(grid.m(), grid.n()) < tuning::kShortestForDiagonals ||
      std::abs(grid.m() - grid.n()) > widest)
    return std::nullopt;
  Diagonals all;
  if (reference == nullptr) {
    const bool protein = layers[0].codes == code_count(Alphabet::protein);
    const std::optional<Diagonals> likely = likely_diagonals(grid, protein ? Alphabet::protein : Alphabet::nucleotide);
    if (!likely || likely->width() > widest) return std::nullopt;
    // The best in any band is at most the optimum, so a wrong guess only widens the result.
    all = diagonals_reaching<T>(grid, layers[0], best_within(*likely, grid, layers[0]) - slack);
  }
  for (std::size_t layer = 0; layer < layers.size() && reference != nullptr; ++layer) {
    const Diagonals own = diagonals_reaching(grid, layers[layer], reference->total[layer]);
    all = {std::min(all.first, own.first), std::max(all.last, own.last)};
  }
  return all.width() <= widest ? std::optional(all) : std::nullopt;
}

template <class T>
void for_each_row_within(Diagonals diagonals, const Grid& grid, std::span<const FixedScores<T>> layers,
                         const Reference<T>* reference, const std::function<void(const CompletionRow<T>&)>& visit) {
  // A visitor sees a whole row of skewed scores, in plain order, that has no path outside the diagonals.
  constexpr int kVector = Stripes::kWidest / sizeof(T);
  const int width = (grid.n() / kVector + 1) * kVector;
  const int stride = width + kVector;
  const Scratch memory(layers.size() * (stride + width) * sizeof(T));
  T* const shown = memory.as<T>();
  T* const skews = std::fill_n(shown, layers.size() * stride, kNever<T>);
  std::vector<int> places(width);
  std::iota(places.begin(), places.end(), 0);
  for (std::size_t k = 0; k < layers.size() * width; ++k) skews[k] = places[k % width] * layers[k / width].extend;

  DiagonalRows<T> rows(diagonals, grid, layers, reference);
  const RowRecurrence<T> recurrence = rows.recurrence();
  Replay<T>(recurrence).run([&](int x, const T* row) {
    for (int layer = 0; layer < std::ssize(layers); ++layer) {
      for (int y = rows.first(x); y < rows.end(x); ++y)
        shown[layer * stride + y] = rows.best(row, layer, x, y) + (x + y) * layers[layer].extend;
      shown[layer * stride + rows.end(x)] = kNever<T>;  // left over from row x + 1
    }
    visit({grid.m() - x,
           rows.best_total(),
           shown,
           {grid.m(), grid.n(), width, stride, 1, places.data(), skews, layers.data()}});
  });
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define ROBUSTALIGN_INSTANTIATE(T)                                                                                \
  template Diagonals diagonals_reaching(const Grid&, const FixedScores<T>&, T);                                   \
  template std::optional<Diagonals> proved_diagonals(const Grid&, std::span<const FixedScores<T>>,                \
                                                     const Reference<T>*, T);                                     \
  template void for_each_row_within(Diagonals, const Grid&, std::span<const FixedScores<T>>, const Reference<T>*, \
                                    const std::function<void(const CompletionRow<T>&)>&)
// NOLINTEND(bugprone-macro-parentheses)
ROBUSTALIGN_INSTANTIATE(std::int32_t);
ROBUSTALIGN_INSTANTIATE(std::int64_t);
#undef ROBUSTALIGN_INSTANTIATE

}  // namespace robustalign::detail
