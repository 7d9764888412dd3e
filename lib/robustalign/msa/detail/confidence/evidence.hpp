#pragma once

#include <robustalign/msa/detail/backbone/kinship.hpp>
#include <robustalign/msa/detail/backbone/library.hpp>
#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/msa/detail/input/recipe.hpp>

namespace robustalign::detail {

/// What speaks for a residue of the backbone in its column. Its *partners* are the other residues of that column,
/// without N, X and the residues of strangers. All fields but the first are probabilities.
struct Evidence {
  /// The number of partners.
  int others = 0;
  /// The residue's mean match probability with its partners.
  float direct = 0;
  /// After consistency: of the residue's probability with all residues of its partners' sequences, the share that lies
  /// in this column. Being a ratio, it is not diluted by sequences that lack the region.
  float agreement = 0;
  /// The greatest product, over the partners, of the match probability and that partner's `direct`. It speaks for a
  /// fragment that only a close relative can place.
  float by_relative = 0;
  /// The mean of `direct` over the column.
  float of_column = 0;

  /// 1 and the log odds of the four probabilities; then those five divided by `others`, since a mean of few says less.
  Calibration terms() const;
};

/// By member and residue, for any alignment of the backbone. The lists are in the order of all_pairs().
std::vector<std::vector<Evidence>> evidence_for(const Family& family, const Columns& columns, const Kinship& kinship,
                                                std::span<const Matches> direct, std::span<const Matches> consistent);

}  // namespace robustalign::detail
