#include <robustalign/ensemble/detail/scored/band.hpp>

#include <robustalign/ensemble/detail/rivals.hpp>
#include <robustalign/ensemble/detail/scored/forward_backward.hpp>
#include <robustalign/pairwise/detail/anchors.hpp>

namespace robustalign::detail {
namespace {

/// The band that holds the anchors' pairs, and the whole rectangle between each two anchors.
std::vector<ColumnSpan> through(std::span<const Anchor> anchors, const Grid& grid) {
  std::vector<ColumnSpan> rows;
  int first = 0;
  for (const Anchor& anchor : anchors) {
    rows.resize(anchor.i, {first, anchor.j});
    for (int j = anchor.j; j < anchor.j + anchor.length; ++j) rows.push_back({j, j + 1});
    first = anchor.j + anchor.length;
  }
  rows.resize(grid.m(), {first, grid.n()});
  return rows;
}

/// Adds the cells within `margin` of the band, along a row or a column. Both edges still never move left, as sweep()
/// needs.
std::vector<ColumnSpan> widened(std::span<const ColumnSpan> core, int margin, const Grid& grid) {
  std::vector<ColumnSpan> rows;
  for (int i = 0; i < grid.m(); ++i) {
    const int first = std::min(i < margin ? 0 : core[i - margin].first, core[i].first - margin);
    const int end = std::max(i + margin >= grid.m() ? grid.n() : core[i + margin].end, core[i].end + margin);
    rows.push_back({std::max(0, first), std::min(grid.n(), end)});
  }
  return rows;
}

std::optional<WeightyBand> band_around(std::span<const Anchor> anchors, const Grid& grid, const Weights& weights) {
  const std::vector<ColumnSpan> core = through(anchors, grid);
  const SumOfWeights paths(grid, weights);
  std::optional<WeightyBand> narrower;
  // The bands nest, so Z only rises, and Z(2 margin) / Z(margin) - 1 bounds the probability of the paths that need the
  // wider band. Paths far from the band are for weighty_band() to rule out.
  for (int margin = tuning::kFirstBandMargin;; margin *= 2) {
    WeightyBand band{widened(core, margin, grid)};
    if (band.cells() > std::min(tuning::kMostBandCells, grid.cells() / tuning::kStepsInBand)) return std::nullopt;
    band.z = sweep(
        grid, paths, [](int, const auto&, const auto&) {}, band.rows);
    if (narrower && (band.z / narrower->z).value() < 1 + tuning::kOutsideBand) return narrower;
    narrower = std::move(band);
  }
}

}  // namespace

std::optional<WeightyBand> weighty_band(const Grid& grid, const Weights& weights) {
  // Anchors go by letters, which say nothing of scores by position.
  if (weights.by_position || std::min(grid.m(), grid.n()) < tuning::kShortestForBand) return std::nullopt;
  const Alphabet alphabet = weights.codes == code_count(Alphabet::protein) ? Alphabet::protein : Alphabet::nucleotide;
  std::vector<Anchor> anchors = anchors_between(grid.a, grid.b, alphabet);
  std::optional<WeightyBand> band = band_around(anchors, grid, weights);
  std::vector<WeightedPair> anchored;
  for (const Anchor& anchor : anchors) {
    for (int k = 0; k < anchor.length; ++k) anchored.push_back({anchor.i + k, anchor.j + k, 1});
  }
  // Between close sequences the anchors alone explain enough, which spares the probabilities.
  if (ranges_open_to_rivals(grid.a, grid.b, alphabet, anchored).empty()) return band;
  for (; band; band = band_around(anchors, grid, weights)) {
    const std::vector<ResidueRange> open =
        ranges_open_to_rivals(grid.a, grid.b, alphabet, plain_posterior(grid, weights, {0.5, false}, *band).pairs);
    const auto is_open = [&](const Anchor& anchor) {
      return std::ranges::any_of(open, [&](ResidueRange range) { return range.holds(anchor.i + anchor.length / 2); });
    };
    if (std::erase_if(anchors, is_open) == 0) break;
  }
  return band;
}

}  // namespace robustalign::detail
