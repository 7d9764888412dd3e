#include <robustalign/ensemble/detail/scored/forward_backward.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/detail/scored/band.hpp>
#include <robustalign/pairwise/detail/replay.hpp>

namespace robustalign::detail {
namespace {

/// Sums over the pairs of each residue.
class PositionSums {
 public:
  PositionSums(int m, int n) : a_(m), b_(n) {}

  void add(const WeightedPair& pair) {
    if (pair.weight <= 0) return;
    const double entropy = -pair.weight * std::log(pair.weight);
    for (Sums* sums : {&a_[pair.i], &b_[pair.j]}) *sums = {sums->matched + pair.weight, sums->entropy + entropy};
  }

  void store(Posterior& posterior) const {
    for (const Sums sums : a_) posterior.a.push_back(summarise_position(sums.matched, sums.entropy));
    for (const Sums sums : b_) posterior.b.push_back(summarise_position(sums.matched, sums.entropy));
  }

 private:
  struct Sums {
    double matched = 0;
    double entropy = 0;
  };
  std::vector<Sums> a_;
  std::vector<Sums> b_;
};

}  // namespace

PositionSummary summarise_position(double matched, double match_entropy) {
  const double gap = std::clamp(1 - matched, 0.0, 1.0);
  return {gap, std::max(0.0, match_entropy - (gap > 0 ? gap * std::log(gap) : 0))};
}

void summarise_positions(Posterior& posterior, int m, int n) {
  PositionSums sums(m, n);
  for (const WeightedPair& pair : posterior.pairs) sums.add(pair);
  sums.store(posterior);
}

Posterior plain_posterior(const Grid& grid, const Weights& weights, const PosteriorOptions& options) {
  // P(i, j) = forward match * backward match / (Z odds(i, j)), where the backward sums are the forward sums of the
  // reversed sequences. Their row x is that of residue i = m - x, and the replay gives them from x = m down.
  const Grid reversed = grid.reversed();
  const SumOfWeights forward(grid, weights);
  const SumOfWeights backward(reversed, weights);
  const std::size_t width = grid.n() + 1;
  Wide z = backward.of(grid.unmatched());
  int rows_in_z = 0;
  const RowRecurrence<Cell<Wide>> backward_rows{
      grid.m(), width, 0, [&](Cell<Wide>* row, Cell<Wide>*) { std::fill_n(row, width, Cell<Wide>{}); },
      [&](int x, const Cell<Wide>* above, Cell<Wide>* row, Cell<Wide>*) {
        fill_row(reversed, backward, x, above, row);
        if (x > rows_in_z) add_endings(reversed, backward, rows_in_z = x, row, z);
      }};

  Posterior posterior;
  PositionSums sums(grid.m(), grid.n());
  std::vector<Cell<Wide>> above(width);
  std::vector<Cell<Wide>> row(width);
  Replay<Cell<Wide>>(backward_rows).run([&](int x, const Cell<Wide>* from_end) {
    if (x == 0) return;
    const int i = grid.m() - x;
    fill_row(grid, forward, i + 1, above.data(), row.data());
    for (int j = 0; j < grid.n(); ++j) {
      // Both directions count the pair itself.
      const Wide share = row[j + 1].match * from_end[grid.n() - j].match / (z * forward.of(ResiduePair{i, j}));
      const WeightedPair pair{i, j, std::min(share.value(), 1.0)};
      if (pair.weight >= options.min_probability) posterior.pairs.push_back(pair);
      if (options.positions && pair.weight > 1e-17) sums.add(pair);
    }
    require_room_for_pairs(posterior.pairs.size(), options.limits.memory);
    std::swap(above, row);
  });
  posterior.log_z = z.log();
  if (options.positions) sums.store(posterior);
  return posterior;
}

Posterior posterior_of(const Grid& grid, const Weights& weights, const PosteriorOptions& options) {
  if (const auto band = options.min_probability >= kOutsideBand ? weighty_band(grid, weights) : std::nullopt)
    return banded_posterior(grid, weights, *band, options);
  std::optional<Posterior> scaled = scaled_posterior(grid, weights, options);
  return scaled ? std::move(*scaled) : plain_posterior(grid, weights, options);
}

double log_z_of(const Grid& grid, const Weights& weights) {
  const std::optional<double> scaled = scaled_log_z(grid, weights);
  return scaled ? *scaled : sweep(grid, SumOfWeights(grid, weights)).log();
}

}  // namespace robustalign::detail
