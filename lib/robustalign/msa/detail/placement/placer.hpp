#pragma once

#include <robustalign/msa/detail/backbone/comparisons.hpp>
#include <robustalign/msa/detail/backbone/profile.hpp>

namespace robustalign::detail {

/// An earlier member that a newcomer was compared with. In its matches, i is the newcomer's residue.
struct Neighbour : Comparison {
  int member = 0;
  /// Of its vote: more if it is closer, and less if it may be a stranger.
  double weight = 0;
};

struct GrowthOptions {
  /// Whether the rows of blocks get neighbours too, though their columns are settled.
  bool with_rows_of_blocks = false;
  /// If it is given, each neighbour has one sampled alignment in place of its probabilities.
  std::optional<std::uint64_t> sample_seed;
  /// Called from any thread once a member has its columns, and after the calls for its neighbours. The numbers in
  /// `columns` tell the columns apart, and are not in their order.
  std::function<void(int member, std::span<const Neighbour> neighbours, const Columns& columns)> placed;
};

/// Places the members that are not in the backbone, and so gives the alignment of all, with its rows in their order.
///
/// Each is compared with its few nearest among those placed before it, and goes where their votes sum highest. So a
/// distant sequence is reached by way of nearer ones, and an insertion is aligned with that of an earlier relative.
/// Nothing that is placed moves again.
Profile grown(Profile backbone, const Family& family, const Comparisons& model, const MsaOptions& options,
              const GrowthOptions& growth);

}  // namespace robustalign::detail
