#include <robustalign/ensemble/detail/scored/forward_backward.hpp>

#include <robustalign/ensemble/detail/plain_driver.hpp>

namespace robustalign::detail {
namespace {

/// Gotoh's recurrence, as forward_backward() takes it.
class GotohModel {
 public:
  using Cell = detail::Cell<Wide>;
  static constexpr int kBorder = 1;

  GotohModel(const Grid& grid, const Weights& weights, const WeightyBand& band, double least)
      : grid_(grid), weights_(weights), band_(band), least_(least) {}

  int m() const { return grid_.m(); }
  int n() const { return grid_.n(); }
  Wide odds(ResiduePair pair) const { return forward_.of(pair); }
  std::span<const ColumnSpan> band() const { return band_.rows; }
  Wide known_z() const { return band().empty() ? backward_.of(grid_.unmatched()) : band_.z; }
  double least(double /*log_z*/) const { return least_; }

  void fill(Pass pass, int i, const Cell* above, Cell* row) const {
    const ColumnSpan span = band().empty() ? ColumnSpan{0, n()} : band()[pass == Pass::forward ? i : m() - 1 - i];
    if (pass == Pass::forward) return fill_row(grid_, forward_, i + 1, above, row, span);
    fill_row(reversed_, backward_, i + 1, above, row, {n() - span.end, n() - span.first});
  }
  void add_endings(int i, const Cell* row, Wide& z) const { detail::add_endings(reversed_, backward_, i + 1, row, z); }

 private:
  const Grid& grid_;
  const Weights& weights_;
  const WeightyBand& band_;
  double least_;
  Grid reversed_ = grid_.reversed();
  SumOfWeights forward_{grid_, weights_};
  SumOfWeights backward_{reversed_, weights_};
};

}  // namespace

Posterior plain_posterior(const Grid& grid, const Weights& weights, const PosteriorOptions& options,
                          const WeightyBand& band) {
  const double negligible = band.rows.empty() ? 1e-17 : 1e-15;  // a probability that no entropy would show
  const GotohModel model(grid, weights, band, options.min_probability);
  PositionSums sums(grid.m(), grid.n());
  Posterior posterior = forward_backward(model, options.limits.memory, [&](const WeightedPair& pair) {
    if (options.positions && pair.weight > negligible) sums.add(pair);
  });
  if (options.positions) sums.store(posterior);
  return posterior;
}

Posterior posterior_of(const Grid& grid, const Weights& weights, const PosteriorOptions& options) {
  if (const auto band = options.min_probability >= tuning::kOutsideBand ? weighty_band(grid, weights) : std::nullopt)
    return plain_posterior(grid, weights, options, *band);
  std::optional<Posterior> scaled = scaled_posterior(grid, weights, options);
  return scaled ? std::move(*scaled) : plain_posterior(grid, weights, options);
}

double log_z_of(const Grid& grid, const Weights& weights) {
  const std::optional<double> scaled = scaled_log_z(grid, weights);
  return scaled ? *scaled : sweep(grid, SumOfWeights(grid, weights)).log();
}

}  // namespace robustalign::detail
