#pragma once

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/posterior.hpp>
#include <robustalign/pairwise/detail/grid.hpp>
#include <robustalign/pairwise/detail/replay.hpp>
#include <robustalign/support/detail/wide.hpp>

namespace robustalign::detail {

/// A backward sum is a forward sum of the two sequences read from their ends.
enum class Pass { forward, backward };

/// The forward-backward algorithm in numbers that have an exponent each, for any model. Both passes count the pair, so
///
///   P(i, j) = forward match(i, j) * backward match(i, j) / (Z odds(i, j))
///
/// `Model` supplies the recurrence. Residues count from 0, and in the backward pass from the end.
///
///   Cell, kBorder                  a row has kBorder cells, and then one for each residue of b; a cell has `match`
///   m(), n(), odds(pair)
///   band()                         empty, or the columns of each forward row
///   fill(pass, i, above, row)      the row of residue i
///   known_z()                      Z without the alignments that add_endings() adds
///   add_endings(i, row, z)         adds the alignments that end in this backward row; not called for a band
///   least(log_z)                   the least probability to list
///
/// Calls visit(pair) for every pair, listed or not. `bytes` limits the list.
template <class Model, class Visit>
Posterior forward_backward(Model& model, std::uint64_t bytes, Visit visit) {
  using Cell = typename Model::Cell;
  const int m = model.m();
  const int n = model.n();
  const std::size_t width = n + Model::kBorder;
  const std::span<const ColumnSpan> band = model.band();
  std::vector<Cell> above(width);
  std::vector<Cell> row(width);
  Posterior posterior;
  Wide z = model.known_z();
  const auto forward_row = [&](int i, ColumnSpan span, auto backward_match) {
    const double least = model.least(z.log());
    model.fill(Pass::forward, i, above.data(), row.data());
    for (int j = span.first; j < span.end; ++j) {
      const Wide both = row[Model::kBorder + j].match * backward_match(j);
      const Wide share = both.is_zero() ? both : both / (z * model.odds({i, j}));  // a forbidden pair has no odds
      const WeightedPair pair{i, j, std::min(share.value(), 1.0)};
      if (pair.weight >= least) posterior.pairs.push_back(pair);
      visit(pair);
    }
    require_room_for_pairs(posterior.pairs.size(), bytes);
    std::swap(above, row);
  };

  if (band.empty()) {
    // Row x of the replay is that of the x-th residue from the end. A row may be made twice, and adds to Z once.
    int rows_in_z = 0;
    const RowRecurrence<Cell> backward{m, width, 0, [&](Cell* first, Cell*) { std::fill_n(first, width, Cell{}); },
                                       [&](int x, const Cell* previous, Cell* next, Cell*) {
                                         model.fill(Pass::backward, x - 1, previous, next);
                                         if (x > rows_in_z) model.add_endings(rows_in_z++, next, z);
                                       }};
    Replay<Cell>(backward).run([&](int x, const Cell* from_end) {
      if (x > 0) forward_row(m - x, {0, n}, [&](int j) { return from_end[width - 1 - j].match; });
    });
  } else {
    // A band is small enough to keep whole. Its sums go on a stack, since the forward pass meets them in reverse.
    std::vector<Wide> stack;
    stack.reserve(static_cast<std::size_t>(cells_of(band)));
    for (int i = m - 1; i >= 0; --i, std::swap(above, row)) {
      heed_cancellation();
      model.fill(Pass::backward, m - 1 - i, above.data(), row.data());
      for (int j = band[i].end - 1; j >= band[i].first; --j) stack.push_back(row[width - 1 - j].match);
    }
    above = row = std::vector<Cell>(width);
    auto top = stack.rbegin();
    for (int i = 0; i < m; ++i) {
      heed_cancellation();
      forward_row(i, band[i], [&](int) { return *top++; });
    }
  }
  posterior.log_z = z.log();
  return posterior;
}

}  // namespace robustalign::detail
