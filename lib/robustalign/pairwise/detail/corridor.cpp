// Gotoh's recurrence (grid.hpp), run forward on the live states only.
//
// A detour leaves the reference after its pair p, and rejoins it with its pair q; the start and the end count as such
// pairs. Let U be a score in the query's layers. For a state v, in each layer:
//
//   score(v)       = max over the kept paths to v of U(p to v) - after[p]
//   completion(v) >= max over all ways on of U(v to q) + after[q]
//
// Their sum bounds U(detour) - (after[p] - after[q]), which is what a detour through v gains on the stretch that it
// replaces. A move into v is kept if that sum is at least 0 in some layer. If it is not, every path by that move is
// dominated by the same path without the detour. By induction over its moves, a maximal path is kept whole.
//
// With no reference, score(v) = U(start to v) - (best - slack), which keeps each path within `slack` of the best.
#include <robustalign/pairwise/detail/corridor.hpp>

#include <robustalign/pairwise/detail/corridor_recorder.hpp>

#include <array>
#include <cstdint>
#include <stdexcept>

namespace robustalign::detail {
namespace {

/// The query has exactly kLayers layers if that is 6 or less, and otherwise at most kLayers.
template <class T, int kLayers>
class CorridorSweep {
 public:
  CorridorSweep(const Grid& grid, const CorridorQuery<T>& query)
      : grid_(grid),
        query_(query),
        recorder_(grid, query.reference != nullptr ? &query.reference->pairs : nullptr, query.max_edges),
        open_(scores_of(kOpen)),
        extend_(scores_of(kExtend)) {}

  Corridor run() {
    for_each_completion_row<T>(
        grid_, query_.layers, query_.reference,
        [&](const CompletionRow<T>& row) {
          if (row.i == 0) {
            start(row);
          } else if (recorder_.recording() || query_.reference != nullptr) {
            advance(row);
          }
        },
        query_.slack);
    return recorder_.finish();
  }

 private:
  /// One for each layer.
  using Scores = std::array<T, kLayers>;
  static constexpr int kDead = -1;

  struct State {
    int node = kDead;
    Scores score{};

    bool alive() const { return node != kDead; }
  };
  struct LiveCell {
    int j = 0;
    Cell<State> states;
  };

  int layer_count() const { return kLayers <= 6 ? kLayers : static_cast<int>(query_.layers.size()); }
  /// Layers past the count are 0, so a small array may be taken whole, with no loop.
  int whole_count() const { return kLayers <= 16 ? kLayers : layer_count(); }
  template <class Function>
  Scores by_layer(Function function) const {
    Scores scores{};
    for (int layer = 0; layer < layer_count(); ++layer) scores[layer] = function(layer);
    return scores;
  }
  Scores sum(const Scores& a, const Scores& b) const {
    Scores both;
    for (int layer = 0; layer < whole_count(); ++layer) both[layer] = a[layer] + b[layer];
    return both;
  }
  /// Whether score + completion >= 0 in some layer. The AND is negative only if every sum is.
  bool reaches(const Scores& score, const Scores& completion) const {
    T all_negative = -1;
    for (int layer = 0; layer < layer_count(); ++layer) all_negative &= score[layer] + completion[layer];
    return all_negative >= 0;
  }
  Scores scores_of(Gaps gaps) const {
    return by_layer([&](int layer) { return query_.layers[layer].of(gaps); });
  }

  /// Lets paths with this score into a state, if they pass the test. The caller then numbers its node.
  bool admit(State& state, const Scores& score, const Scores& completion) const {
    if (!reaches(score, completion)) return false;
    state.score =
        state.alive() ? by_layer([&](int layer) { return std::max(state.score[layer], score[layer]); }) : score;
    state.node = 0;
    return true;
  }

  /// A completion pays to open its first gap. A path in a gap may extend instead, which saves open - extend.
  Scores completion_in_gap(const CompletionRow<T>& row, int j) const {
    return by_layer([&](int layer) { return row.at(j, layer) + std::max(T{0}, extend_[layer] - open_[layer]); });
  }

  /// Of the paths that begin with the pair before point (row.i, j).
  Scores completion_from_pair(const CompletionRow<T>& row, int j) const {
    const ResiduePair pair{row.i - 1, j - 1};
    const bool forced = on_reference(pair);
    return by_layer([&](int layer) {
      return query_.layers[layer].of(grid_, pair) +
             (forced ? query_.reference->after[pair.i * layer_count() + layer] : row.at(j, layer));
    });
  }
  bool on_reference(ResiduePair pair) const {
    return query_.reference != nullptr && query_.reference->partner[pair.i] == pair.j;
  }

  void start(const CompletionRow<T>& row) {
    source_ = by_layer([&](int layer) {
      return query_.reference != nullptr ? -query_.reference->total[layer] : query_.slack - row.best_total;
    });
    if (reaches(source_, scores_of(grid_.unmatched()))) recorder_.add_finish(0, grid_.unmatched());
    narrow_start_columns(row);
  }

  /// Lists the columns of a row at which an alignment may have its first pair.
  void find_first_pairs(const CompletionRow<T>& row) {
    first_pairs_.clear();
    for (int j = 1; j <= start_columns_; ++j) {
      if (reaches(sum(source_, scores_of(grid_.overhang(row.i - 1, j - 1))), completion_from_pair(row, j))) {
        first_pairs_.push_back(j);
      }
    }
    first_pairs_.push_back(grid_.n() + 1);
  }

  /// Bounds the j for which (row.i, j) can be an alignment's first pair: j < start_columns_.
  ///
  /// In global mode the leading gaps run down to point (row.i, 0), then right to (row.i, j). So if the test fails at
  /// column j, it fails for every start further right; and if at column 0, for those of all later rows too.
  /// In the other modes an overhang scores at most 0, so the row's highest completion decides for all its columns.
  void narrow_start_columns(const CompletionRow<T>& row) {
    if (grid_.mode != Mode::global) {
      start_columns_ = reaches(source_, by_layer([&](int layer) { return row.highest(layer); })) ? grid_.n() : 0;
      return;
    }
    start_columns_ = 0;
    while (start_columns_ < grid_.n() && reaches(sum(source_, scores_of(Gaps::between(row.i, start_columns_))),
                                                 completion_in_gap(row, start_columns_))) {
      ++start_columns_;
    }
  }

  [[gnu::flatten]] void advance(const CompletionRow<T>& row) {
    if (!follow_diagonal(row)) visit_live_cells(row);
    if (start_columns_ > 0 || grid_.mode != Mode::global) narrow_start_columns(row);
    if (cells_.size() == 1 && !cells_[0].states.down.alive() && on_reference({row.i - 1, cells_[0].j - 1})) {
      int& node = cells_[0].states.match.node;
      node = recorder_.add_neck({row.i - 1, cells_[0].j - 1}, node);
    }
    for (const LiveCell& cell : cells_) note_finish(row.i, cell);
  }

  /// A short cut for most rows, where one pair lives and leads to nothing but the next.
  bool follow_diagonal(const CompletionRow<T>& row) {
    if (cells_.size() != 1 || start_columns_ > 0 || cells_[0].states.down.alive() || cells_[0].j + 2 > grid_.n())
      return false;
    State& match = cells_[0].states.match;
    const ResiduePair pair{row.i - 1, cells_[0].j};
    if (!match.alive() ||
        (query_.reference != nullptr && !(on_reference(pair) && on_reference({pair.i - 1, pair.j - 1}))))
      return false;
    const Scores next = score_after(pair, match.score);
    if (!reaches(match.score, completion_from_pair(row, pair.j + 1)) ||
        reaches(sum(match.score, open_), completion_in_gap(row, pair.j)) ||
        reaches(sum(next, open_), completion_in_gap(row, pair.j + 2)) || !recorder_.lengthen(match.node, pair)) {
      return false;
    }
    match.score = next;
    ++cells_[0].j;
    return true;
  }

  /// Makes the row's live cells, in order of j. A cell can live only below, diagonally below or right of a live one,
  /// or at a first pair; j jumps over all others. Both lists end in a sentinel at n + 1.
  void visit_live_cells(const CompletionRow<T>& row) {
    find_first_pairs(row);
    std::swap(above_, cells_);
    cells_.clear();
    above_.push_back({grid_.n() + 1});
    const LiveCell* up = above_.data();  // the first cell of the row above that is not left of j
    const int* first_pair = first_pairs_.data();
    for (int j = std::min(up->j, *first_pair); j <= grid_.n();) {
      const bool has_up = up->j == j;
      const LiveCell* diagonal = up != above_.data() && up[-1].j == j - 1 ? up - 1 : nullptr;
      const LiveCell* left = !cells_.empty() && cells_.back().j == j - 1 ? &cells_.back() : nullptr;
      LiveCell cell{j};
      if (diagonal != nullptr || *first_pair == j) enter_match(row, diagonal, *first_pair == j, cell);
      // A gap in the last row or column leads to no pair.
      if (row.i < grid_.m() && j < grid_.n()) enter_gaps(row, has_up ? up : nullptr, left, cell);
      const bool alive = cell.states.match.alive() || cell.states.down.alive() || cell.states.right.alive();
      if (alive) cells_.push_back(cell);
      if (has_up) ++up;
      if (*first_pair == j) ++first_pair;
      j = alive || has_up ? j + 1 : std::min(up->j, *first_pair);
    }
    recorder_.check_size();
  }

  void enter_match(const CompletionRow<T>& row, const LiveCell* diagonal, bool may_be_first, LiveCell& cell) {
    const ResiduePair pair{row.i - 1, cell.j - 1};
    const Scores completion = completion_from_pair(row, cell.j);
    State& match = cell.states.match;
    if (may_be_first) {
      const Gaps gaps = grid_.overhang(pair.i, pair.j);
      if (admit(match, sum(source_, scores_of(gaps)), completion)) recorder_.add_match(0, gaps);
    }
    if (diagonal != nullptr) {
      for (const State* from : {&diagonal->states.match, &diagonal->states.down, &diagonal->states.right}) {
        if (from->alive() && admit(match, from->score, completion)) recorder_.add_match(from->node, {});
      }
    }
    if (!match.alive()) return;
    match.node = recorder_.add_node(pair);
    match.score = score_after(pair, match.score);
  }

  Scores score_after(ResiduePair pair, const Scores& before) const {
    const bool forced = on_reference(pair);  // a detour ends here, and what it gained is forgotten
    return by_layer([&](int layer) {
      return forced ? -query_.reference->after[pair.i * layer_count() + layer]
                    : before[layer] + query_.layers[layer].of(grid_, pair);
    });
  }

  void enter_gaps(const CompletionRow<T>& row, const LiveCell* up, const LiveCell* left, LiveCell& cell) {
    const Scores completion = completion_in_gap(row, cell.j);
    const auto offer = [&](State& to, const State& from, bool opens, FirstMove move) {
      if (from.alive() && admit(to, sum(from.score, opens ? open_ : extend_), completion)) {
        recorder_.add_gap(from.node, opens ? kOpen : kExtend, move);
      }
    };
    if (State& down = cell.states.down; up != nullptr) {
      offer(down, up->states.match, true, FirstMove::down);
      offer(down, up->states.down, false, FirstMove::down);
      if (down.alive()) down.node = recorder_.add_node();
    }
    if (State& right = cell.states.right; left != nullptr) {
      offer(right, left->states.match, true, FirstMove::right);
      offer(right, left->states.down, true, FirstMove::right);
      offer(right, left->states.right, false, FirstMove::right);
      if (right.alive()) right.node = recorder_.add_node();
    }
  }

  void note_finish(int i, const LiveCell& cell) {
    const Gaps gaps = grid_.overhang(grid_.m() - i, grid_.n() - cell.j);
    const State& match = cell.states.match;
    if (match.alive() && reaches(match.score, scores_of(gaps))) recorder_.add_finish(match.node, gaps);
  }

  const Grid& grid_;
  const CorridorQuery<T>& query_;
  CorridorRecorder recorder_;
  Scores open_;
  Scores extend_;
  /// The score of the empty path.
  Scores source_{};
  /// How many of the next row's columns may hold a first pair.
  int start_columns_ = grid_.n();
  std::vector<int> first_pairs_;
  std::vector<LiveCell> above_;
  std::vector<LiveCell> cells_;
};

}  // namespace

template <class T>
Corridor find_corridor(const Grid& grid, const CorridorQuery<T>& query) {
  if (query.layers.size() == 1) return CorridorSweep<T, 1>(grid, query).run();
  if constexpr (sizeof(T) == 4) {
    if (query.layers.size() == 3) return CorridorSweep<T, 3>(grid, query).run();
    if (query.layers.size() == 6) return CorridorSweep<T, 6>(grid, query).run();
    if (query.layers.size() <= 16) return CorridorSweep<T, 16>(grid, query).run();
    if (query.layers.size() <= 64) return CorridorSweep<T, 64>(grid, query).run();
    if (query.layers.size() <= kMostLayers) return CorridorSweep<T, kMostLayers>(grid, query).run();
  }
  throw std::logic_error("no corridor sweep has this many layers");
}

template Corridor find_corridor(const Grid&, const CorridorQuery<std::int32_t>&);
template Corridor find_corridor(const Grid&, const CorridorQuery<std::int64_t>&);

}  // namespace robustalign::detail
