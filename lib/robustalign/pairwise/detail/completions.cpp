#include <robustalign/pairwise/detail/completions.hpp>

#include <robustalign/pairwise/detail/best_row.hpp>
#include <robustalign/pairwise/detail/replay.hpp>

#include <cstdint>
#include <utility>

namespace robustalign::detail {
namespace {

/// The best-score recurrence on the reversed sequences: row x and column y are point (m - x, n - y).
template <class T>
class ReversedRows {
 public:
  ReversedRows(const Grid& grid, std::span<const FixedScores<T>> lanes, const Reference<T>* reference)
      : grid_(grid),
        lanes_(lanes),
        reference_(reference),
        width_(padded(grid.n() + 1)),
        stride_(kRowPadding + width_),
        skew_stride_(grid.m() + width_ + 1),
        profile_(lanes.size() * lanes[0].codes * width_ * sizeof(T)),
        skews_(lanes.size() * skew_stride_) {
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
      for (std::size_t k = 0; k < skew_stride_; ++k) skews_[lane * skew_stride_ + k] = k * lanes[lane].extend;
    }
    std::vector<bool> used(lanes[0].codes);
    for (const Code code : grid.a) used[code] = true;
    Codes columns(grid.b.rbegin(), grid.b.rend());
    for (int code = 0; code < lanes[0].codes; ++code) {
      for (std::size_t lane = 0; used[code] && lane < lanes.size(); ++lane) {
        const T* const of_code = lanes[lane].match.data() + code * lanes[lane].codes;
        T* const scores = profile(code, lane);
        scores[0] = 0;
        const T both = skew(lane)[2];
        T* const end =
            std::transform(columns.begin(), columns.end(), scores + 1, [=](Code b) { return of_code[b] + both; });
        std::fill(end, scores + width_, 0);
      }
    }
  }

  void replay(const std::function<void(const CompletionRow<T>&)>& visit) {
    const RowRecurrence<T> rows{grid_.m(), lanes_.size() * stride_, lanes_.size() * width_,
                                [&](T* row, T* down) { start(row, down); },
                                [&](int x, T* previous, T* row, T* down) { step(x, previous, row, down); }};
    Replay<T>(rows).run([&](int x, const T* row) {
      visit({grid_.m() - x, best_total_, row + kRowPadding + grid_.n(), static_cast<std::ptrdiff_t>(stride_),
             skew(0) + x + grid_.n(), static_cast<std::ptrdiff_t>(skew_stride_)});
    });
  }

 private:
  T* profile(int code, std::size_t lane) const { return profile_.as<T>() + (code * lanes_.size() + lane) * width_; }

  /// By the number of residues passed: x + y.
  const T* skew(std::size_t lane) const { return skews_.data() + lane * skew_stride_; }

  /// Unless end gaps are charged, a path may leave any point of the border as if from a pair.
  T border(std::size_t lane, int passed) const { return grid_.mode == Mode::global ? kNever<T> : skew(lane)[passed]; }

  T skewed_open(std::size_t lane) const { return lanes_[lane].open - lanes_[lane].extend; }

  void start(T* row, T* down) {
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
      T* const best = row + lane * stride_ + kRowPadding;
      best[-1] = border(lane, 1);
      for (int y = 0; y < width_; ++y) {
        best[y] = lanes_[lane].of(grid_.overhang(0, y)) + skew(lane)[y];
        down[lane * width_ + y] = (y == 0 ? 0 : border(lane, y)) - skewed_open(lane);
      }
    }
    best_total_ = lanes_[0].of(grid_.unmatched());
  }

  void step(int x, T* previous, T* row, T* down) {
    const int i = grid_.m() - x;
    const int partner = reference_ != nullptr ? reference_->partner[i] : -1;
    const int y = partner < 0 ? -1 : grid_.n() - 1 - partner;
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
      T* const above = previous + lane * stride_ + kRowPadding;
      T* const best = row + lane * stride_ + kRowPadding;
      // Only the pair reads this element, so replacing it for one step forces the reference's way on.
      const T saved = above[y];
      if (partner >= 0) above[y] = reference_->after[i * lanes_.size() + lane] + skew(lane)[x - 1 + y];
      best[-1] = border(lane, x + 1);
      fill_best_row({profile(grid_.a[i], lane), above, down + lane * width_, best, width_, skewed_open(lane),
                     grid_.mode == Mode::local ? skew(lane) + x : nullptr});
      above[y] = saved;
    }
    if (reference_ == nullptr) note_starts(x, row + kRowPadding);
  }

  /// Takes in the points of row x that a path may start from at no cost.
  void note_starts(int x, const T* best) {
    const bool first = x == grid_.m();
    if (grid_.mode == Mode::global && !first) return;
    const bool whole_row = grid_.mode == Mode::local || (grid_.mode == Mode::free_ends && first);
    T total = best_total_;
    for (int y = whole_row ? 0 : grid_.n(); y <= grid_.n(); ++y) total = std::max(total, best[y] - skew(0)[x + y]);
    best_total_ = total;
  }

  const Grid& grid_;
  std::span<const FixedScores<T>> lanes_;
  const Reference<T>* reference_;
  int width_;
  std::size_t stride_;
  std::size_t skew_stride_;
  Scratch profile_;
  std::vector<T> skews_;
  T best_total_ = 0;
};

}  // namespace

template <class T>
Reference<T>::Reference(const Grid& grid, Alignment alignment, std::span<const FixedScores<T>> lanes)
    : pairs(std::move(alignment)), partner(grid.m(), -1), after(grid.m() * lanes.size()) {
  for (const ResiduePair pair : pairs) partner[pair.i] = pair.j;
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
    const FixedScores<T>& scores = lanes[lane];
    T score = 0;
    ResiduePair next{grid.m(), grid.n()};
    for (auto pair = pairs.rbegin(); pair != pairs.rend(); next = *pair++) {
      const int of_a = next.i - 1 - pair->i;
      const int of_b = next.j - 1 - pair->j;
      score += scores.of(pair == pairs.rbegin() ? grid.overhang(of_a, of_b) : Gaps::between(of_a, of_b));
      after[pair->i * lanes.size() + lane] = score;
      score += scores.of(grid, *pair);
    }
    total.push_back(score + scores.of(pairs.empty() ? grid.unmatched() : grid.overhang(next.i, next.j)));
  }
}

template <class T>
void for_each_completion_row(const Grid& grid, std::span<const FixedScores<T>> lanes, const Reference<T>* reference,
                             const std::function<void(const CompletionRow<T>&)>& visit) {
  ReversedRows<T>(grid, lanes, reference).replay(visit);
}

template <class T>
ScoredAlignment<T> first_best_alignment(const Grid& grid, const FixedScores<T>& scores) {
  ScoredAlignment<T> best;
  best.alignment.reserve(std::min(grid.m(), grid.n()));
  ResiduePair from;  // the point after the last pair taken
  T remaining = 0;
  bool finished = false;
  for_each_completion_row<T>(grid, {&scores, 1}, nullptr, [&](const CompletionRow<T>& row) {
    if (row.i == 0) {
      remaining = best.score = row.best_total;
      finished = remaining == scores.of(grid.unmatched());
      return;
    }
    const int i = row.i - 1;
    const T* const of_residue = &scores.match[grid.a[i] * scores.codes];
    const T before_column = best.alignment.empty() ? 0 : scores.of(Gaps::of_length(i - from.i));
    for (int j = from.j; !finished && j < grid.n(); ++j) {
      const T at_most = before_column + of_residue[grid.b[j]] + row.at(j + 1);
      if (at_most < remaining) continue;
      const Gaps gaps = best.alignment.empty() ? grid.overhang(i, j) : Gaps::between(i - from.i, j - from.j);
      if (scores.of(gaps) + scores.of(grid, {i, j}) + row.at(j + 1) != remaining) continue;
      best.alignment.push_back({i, j});
      from = {i + 1, j + 1};
      remaining = row.at(j + 1);
      finished = remaining == scores.of(grid.overhang(grid.m() - from.i, grid.n() - from.j));
      return;
    }
  });
  return best;
}

template <class T>
double largest_scale(const Grid& grid, double largest) {
  const double moves = grid.m() + grid.n() + 4.0 * kRowPadding;
  return -static_cast<double>(kNever<T>) / 4 / (moves * std::max(largest, 1e-3));
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define ROBUSTALIGN_INSTANTIATE(T)                                                                         \
  template struct Reference<T>;                                                                            \
  template void for_each_completion_row(const Grid&, std::span<const FixedScores<T>>, const Reference<T>*, \
                                        const std::function<void(const CompletionRow<T>&)>&);              \
  template ScoredAlignment<T> first_best_alignment(const Grid&, const FixedScores<T>&);                    \
  template double largest_scale<T>(const Grid&, double)
// NOLINTEND(bugprone-macro-parentheses)
ROBUSTALIGN_INSTANTIATE(std::int32_t);
ROBUSTALIGN_INSTANTIATE(std::int64_t);
#undef ROBUSTALIGN_INSTANTIATE

}  // namespace robustalign::detail
