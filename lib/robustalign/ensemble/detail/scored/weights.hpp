#pragma once

#include <robustalign/ensemble/posterior.hpp>
#include <robustalign/pairwise/detail/grid.hpp>
#include <robustalign/support/detail/wide.hpp>

#include <array>

namespace robustalign::detail {

/// The weight of each move.
struct Weights {
  Weights(const Scoring& scoring, Beta beta);

  /// With every pair at weight 1, so that only the gaps count.
  Weights of_gaps_alone() const;

  int codes;
  /// Row-major over the codes.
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

  Wide of(ResiduePair pair) const { return weights_.match[grid_.a[pair.i] * weights_.codes + grid_.b[pair.j]]; }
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
