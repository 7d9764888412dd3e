#pragma once

#include <robustalign/ensemble/posterior.hpp>
#include <robustalign/pairwise/detail/grid.hpp>
#include <robustalign/support/detail/wide.hpp>

#include <array>

namespace robustalign::detail {

/// The weight of each move.
struct Weights {
  /// Scores by position have been through on_grid().
  Weights(const Scoring& scoring, Beta beta);

  /// With every pair at weight 1, so that only the gaps count.
  Weights of_gaps_alone() const;

  /// For scores by position: the place of a pair's weight.
  std::size_t place_of(const Grid& grid, ResiduePair pair) const {
    const std::size_t place = static_cast<std::size_t>(pair.i) * codes + pair.j;
    return grid.is_reversed ? grid.a.size() * codes - 1 - place : place;
  }

  /// If so, the weights have a row for each residue of a, and `codes` is the length of b.
  bool by_position;
  int codes;
  /// Row-major over the codes. Scores by position have them only in place of `plain_match`.
  std::vector<Wide> match;
  Wide open;
  Wide extend;
  /// `match` as doubles; empty if some weight is too extreme for the vector code.
  std::vector<double> plain_match;
};

/// The sum-product semiring: a set of paths is represented by the sum of their weights.
class SumOfWeights {
 public:
  using Value = Wide;

  SumOfWeights(const Grid& grid, const Weights& weights);

  static Wide no_path() { return {}; }
  static Wide empty_path() { return Wide(1); }
  static Wide either(Wide first, Wide second) { return first + second; }
  Wide then(Wide sum, ResiduePair pair) const { return sum * of(pair); }
  Wide then(Wide sum, Gaps gaps) const { return sum * of(gaps); }

  Wide of(ResiduePair pair) const {
    if (!weights_.by_position) return weights_.match[grid_.a[pair.i] * weights_.codes + grid_.b[pair.j]];
    const std::size_t place = weights_.place_of(grid_, pair);
    return weights_.match.empty() ? Wide(weights_.plain_match[place]) : weights_.match[place];
  }
  /// The weight of at most two gaps.
  Wide of(Gaps gaps) const {
    if (gaps.opens == 0 || gaps.extends == 0) return gaps.opens == 0 ? extends_[gaps.extends] : opens_[gaps.opens];
    return opens_[gaps.opens] * extends_[gaps.extends];
  }

 private:
  const Grid& grid_;
  const Weights& weights_;
  /// The powers of `open` and of `extend`, from 0.
  std::array<Wide, 3> opens_;
  std::vector<Wide> extends_;
};

}  // namespace robustalign::detail
