#pragma once

#include <robustalign/msa/detail/backbone/kinship.hpp>
#include <robustalign/msa/detail/backbone/library.hpp>
#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/msa/detail/input/recipe.hpp>

namespace robustalign::detail {

/// What speaks for a residue of the backbone in its column. The others there are those that are no N or X, and of no
/// stranger. All but their number are probabilities.
struct Evidence {
  int others = 0;
  /// Its mean probability with the others.
  float direct = 0;
  /// After consistency, the share of its weight with the others' sequences that lies in this column. Being a ratio, it
  /// is not diluted by sequences that lack the region.
  float agreement = 0;
  /// The greatest product of its probability with another and that one's `direct`. It tells for a fragment that only
  /// its close relative can place.
  float by_relative = 0;
  /// The mean of `direct` over the column.
  float of_column = 0;

  /// 1 and the log odds of the four; and then the same over `others`, since a mean of few says less.
  Calibration terms() const;
};

/// By member and residue, for any alignment of the backbone. The lists are in the order of all_pairs().
std::vector<std::vector<Evidence>> evidence_for(const Family& family, const Columns& columns, const Kinship& kinship,
                                                std::span<const Matches> direct, std::span<const Matches> consistent);

}  // namespace robustalign::detail
