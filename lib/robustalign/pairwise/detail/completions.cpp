// The completion C(i, j) is the best score from point (i, j) to the end, after a pair. It is Gotoh's recurrence, run
// backward in each layer. With M(i, j) for the paths that begin with the pair (i, j), counted from 0:
//
//   C(i, j) = max(the overhang to the end, max over k >= i and l >= j of gaps(k - i, l - j) + M(k, l))
//   M(i, j) = s(i, j) + C(i + 1, j + 1)    off the reference
//   M(i, j) = s(i, j) + after[i]           if (i, j) is a pair of the reference
//
// So a path is scored up to the first pair that it shares with the reference, and the reference's own score follows.
// C bounds one detour, and later detours add nothing to it. That suffices for pruning, since a path with even one
// losing detour is dominated (see corridor.cpp).
#include <robustalign/pairwise/detail/completions.hpp>

#include <robustalign/pairwise/detail/diagonals.hpp>
#include <robustalign/pairwise/detail/replay.hpp>
#include <robustalign/pairwise/detail/stripes.hpp>

#include <cstdint>
#include <utility>

namespace robustalign::detail {
namespace {

/// Row x and column y are point (m - x, n - y), and hold C + (x + y) extend. With that skew a pair scores s + 2 extend,
/// opening a gap penalties open - extend, and extending one is free.
template <class T>
class ReversedRows {
 public:
  ReversedRows(const Grid& grid, std::span<const FixedScores<T>> layers, const Reference<T>* reference)
      : grid_(grid),
        layers_(layers),
        reference_(reference),
        stripes_(grid.n() + 1, sizeof(T)),
        profiles_(layers[0].by_position ? 1 : layers[0].codes),
        tables_(layers.size() * (profiles_ + 1) * stripes_.size() * sizeof(T)),
        layout_{grid.m(),
                grid.n(),
                stripes_.size(),
                stripes_.size() + static_cast<int>(Stripes::kWidest / sizeof(T)),
                stripes_.lanes(),
                stripes_.places(),
                profile(profiles_, 0),
                layers.data()} {
    for (int layer = 0; layer < std::ssize(layers); ++layer) {
      T* const skews = profile(profiles_, layer);
      for (int y = 0; y < layout_.width; ++y) skews[place(y)] = y * layers[layer].extend;
      if (layers[0].by_position) std::fill_n(profile(0, layer), layout_.width, 0);
    }
    if (!layers[0].by_position) fill_profiles();
  }

  void replay(const std::function<void(const CompletionRow<T>&)>& visit) {
    const RowRecurrence<T> rows{grid_.m(), layers_.size() * layout_.layer_stride, layers_.size() * layout_.width,
                                [&](T* row, T* down) { start(row, down); },
                                [&](int x, const T* previous, T* row, T* down) { advance(x, previous, row, down); }};
    Replay<T>(rows).run([&](int x, const T* row) { visit(view(x, row)); });
  }

 private:
  void fill_profiles() {
    const int codes = profiles_;
    std::vector<bool> used(codes);
    for (const Code code : grid_.a) used[code] = true;
    Codes columns(layout_.width, codes);  // a code of their own for column 0 and the padding
    for (int y = 1; y <= grid_.n(); ++y) columns[place(y)] = grid_.b[grid_.n() - y];
    std::vector<T> of_code(kMostCodes);
    for (int layer = 0; layer < std::ssize(layers_); ++layer) {
      const T extend = layers_[layer].extend;
      for (int code = 0; code < codes; ++code) {
        if (!used[code]) continue;
        const T* const match = &layers_[layer].match[code * codes];
        std::transform(match, match + codes, of_code.begin(), [=](T score) { return score + 2 * extend; });
        look_up(columns, of_code.data(), profile(code, layer));
      }
    }
  }

  /// Of residue i against each column. Scores by position share one row, which is filled when it is needed.
  T* scores_of(int i, int layer) const {
    const FixedScores<T>& own = layers_[layer];
    if (!own.by_position) return profile(grid_.a[i], layer);
    T* const scores = profile(0, layer);
    const int n = grid_.n();
    const T* const match = &own.match[static_cast<std::size_t>(i) * n];
    const T skew = 2 * own.extend;
    const int* const places = layout_.places;
    for (int y = 1; y <= n; ++y) scores[places[y]] = match[n - y] + skew;
    return scores;
  }

  CompletionRow<T> view(int x, const T* row) const { return {grid_.m() - x, best_total_, row, layout_}; }
  int place(int y) const { return layout_.places[y]; }
  T* profile(int code, int layer) const { return tables_.as<T>() + (code * layers_.size() + layer) * stripes_.size(); }
  const T* column_skews(int layer) const { return layout_.column_skews + layer * layout_.width; }
  T skewed_open(int layer) const { return layers_[layer].open - layers_[layer].extend; }

  /// Unless end gaps are charged, a path may leave any point of the border as if from a pair.
  void start(T* row, T* down) {
    std::fill_n(row, layers_.size() * layout_.layer_stride, kNever<T>);
    const bool global = grid_.mode == Mode::global;
    const int width = layout_.width;
    for (int layer = 0; layer < std::ssize(layers_); ++layer, row += layout_.layer_stride, down += width) {
      const T* const skews = column_skews(layer);
      const T open = skewed_open(layer);
      for (int k = 0; k < width; ++k) {
        row[k] = global ? -open : skews[k];
        down[k] = (global ? kNever<T> : skews[k]) - open;
      }
      row[0] = 0;
      down[0] = -open;
    }
    best_total_ = layers_[0].of(grid_.unmatched());
  }

  void advance(int x, const T* previous, T* row, T* down) {
    const int i = grid_.m() - x;
    const int partner = reference_ != nullptr ? reference_->partner[i] : -1;
    for (int layer = 0; layer < std::ssize(layers_); ++layer) {
      T* const scores = scores_of(i, layer);
      // The kernel knows only M = s + C(i + 1, j + 1). For this row, the reference's pair gets the score
      // s + after[i] - C(i + 1, j + 1), so that C cancels and M = s + after[i].
      T& of_pair = scores[partner < 0 ? 0 : place(grid_.n() - partner)];
      const T saved = of_pair;
      if (partner >= 0)
        of_pair += reference_->after[i * layers_.size() + layer] - view(x - 1, previous).at(partner + 1, layer);
      const T skew = x * layers_[layer].extend;
      fill_best_row({scores, previous + layer * layout_.layer_stride, grid_.mode == Mode::global ? kNever<T> : skew,
                     down + layer * layout_.width, row + layer * layout_.layer_stride, layout_.width,
                     skewed_open(layer), grid_.mode == Mode::local ? column_skews(layer) : nullptr, skew});
      of_pair = saved;
    }
    if (reference_ == nullptr) note_starts(view(x, row));
  }

  /// Takes in the points of a row that a path may start from at no cost.
  void note_starts(const CompletionRow<T>& row) {
    if (grid_.mode == Mode::global && row.i > 0) return;
    const bool whole_row = grid_.mode == Mode::local || (grid_.mode == Mode::free_ends && row.i == 0);
    best_total_ = std::max(best_total_, whole_row ? row.highest() : row.at(0));
  }

  const Grid& grid_;
  std::span<const FixedScores<T>> layers_;
  const Reference<T>* reference_;
  Stripes stripes_;
  int profiles_;
  /// The scores of each code against the columns, then the columns' skews.
  Scratch tables_;
  typename CompletionRow<T>::Layout layout_;
  T best_total_ = 0;
};

}  // namespace

template <class T>
Reference<T>::Reference(const Grid& grid, Alignment alignment, std::span<const FixedScores<T>> layers)
    : pairs(std::move(alignment)), partner(grid.m(), -1), after(grid.m() * layers.size()) {
  for (const ResiduePair pair : pairs) partner[pair.i] = pair.j;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const FixedScores<T>& scores = layers[layer];
    T score = 0;
    ResiduePair next{grid.m(), grid.n()};
    for (auto pair = pairs.rbegin(); pair != pairs.rend(); next = *pair++) {
      const int of_a = next.i - 1 - pair->i;
      const int of_b = next.j - 1 - pair->j;
      score += scores.of(pair == pairs.rbegin() ? grid.overhang(of_a, of_b) : Gaps::between(of_a, of_b));
      after[pair->i * layers.size() + layer] = score;
      score += scores.of(grid, *pair);
    }
    total.push_back(score + scores.of(pairs.empty() ? grid.unmatched() : grid.overhang(next.i, next.j)));
  }
}

template <class T>
void for_each_completion_row(const Grid& grid, std::span<const FixedScores<T>> layers, const Reference<T>* reference,
                             const std::function<void(const CompletionRow<T>&)>& visit, T slack) {
  if (const std::optional<Diagonals> diagonals = proved_diagonals(grid, layers, reference, slack))
    return for_each_row_within(*diagonals, grid, layers, reference, visit);
  ReversedRows<T>(grid, layers, reference).replay(visit);
}

// A forward traceback. `remaining` is what an optimal path still scores after the pairs taken. The next pair is the
// first (i, j), in lexicographic order, with gaps + s(i, j) + C(i + 1, j + 1) = remaining.
template <class T>
ScoredAlignment<T> first_best_alignment(const Grid& grid, const FixedScores<T>& scores) {
  ScoredAlignment<T> best;
  best.alignment.reserve(std::min(grid.m(), grid.n()));
  ResiduePair from;  // the point after the last pair taken
  T remaining = 0;
  bool finished = false;
  bool may_start = true;  // whether the row before has a point that the first pair may leave from
  // The extra gap before a pair further right could as well follow this pair, which C allows for. So that pair beats
  // `but_for_pair` by at most its own score and what moving the gap changes in the penalties.
  const T most_further_right = std::ranges::max(scores.match) + 2 * std::max(scores.open, scores.extend);
  for_each_completion_row<T>(grid, {&scores, 1}, nullptr, [&](const CompletionRow<T>& row) {
    if (row.i == 0) {
      remaining = best.score = row.best_total;
      finished = remaining == scores.of(grid.unmatched());
      return;
    }
    if (finished) return;
    if (best.alignment.empty() && !std::exchange(may_start, row.highest() >= remaining)) return;
    const int i = row.i - 1;
    const bool charged = !best.alignment.empty() || grid.mode == Mode::global;
    for (int j = from.j; j < grid.n(); ++j) {
      const Gaps gaps = charged ? Gaps::between(i - from.i, j - from.j) : grid.overhang(i, j);
      const T but_for_pair = scores.of(gaps) + row.at(j + 1);
      if (charged && but_for_pair + most_further_right < remaining) return;
      if (but_for_pair + scores.of(grid, {i, j}) != remaining) continue;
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
  const double moves = grid.m() + grid.n() + 64.0;  // with the padding
  return -static_cast<double>(kNever<T>) / 4 / (moves * std::max(largest, 1e-3));
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define ROBUSTALIGN_INSTANTIATE(T)                                                                         \
  template struct Reference<T>;                                                                            \
  template void for_each_completion_row(const Grid&, std::span<const FixedScores<T>>, const Reference<T>*, \
                                        const std::function<void(const CompletionRow<T>&)>&, T);           \
  template ScoredAlignment<T> first_best_alignment(const Grid&, const FixedScores<T>&);                    \
  template double largest_scale<T>(const Grid&, double)
// NOLINTEND(bugprone-macro-parentheses)
ROBUSTALIGN_INSTANTIATE(std::int32_t);
ROBUSTALIGN_INSTANTIATE(std::int64_t);
#undef ROBUSTALIGN_INSTANTIATE

}  // namespace robustalign::detail
