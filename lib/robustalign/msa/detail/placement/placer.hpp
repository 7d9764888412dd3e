#pragma once

#include <robustalign/msa/detail/backbone/profile.hpp>
#include <robustalign/msa/detail/placement/neighbours.hpp>

namespace robustalign::detail {

struct PlacementOptions {
  /// Whether the rows of blocks get neighbours too, though their columns are settled.
  bool with_rows_of_blocks = false;
  /// See NeighbourFinder.
  std::optional<std::uint64_t> sample_seed;
};

struct PlacedMember {
  int member = 0;
  std::vector<Neighbour> neighbours;
};

/// Places the members that are not in the backbone. It goes a batch at a time, since the neighbours' match
/// probabilities of a whole large family would not fit in memory.
///
/// Each member is compared with its few nearest among those placed before it, and goes where their votes sum highest.
/// So a distant sequence is reached by way of nearer ones, and an insertion is aligned with that of an earlier
/// relative. Nothing that is placed moves again.
class Placer {
 public:
  Placer(Profile backbone, const Family& family, const Comparisons& model, const MsaOptions& options,
         const PlacementOptions& placement = {});

  bool done() const { return next_ == family_.size(); }
  /// Returns the members of the batch that got neighbours. All their neighbours are of earlier batches.
  std::vector<PlacedMember> place_batch();
  /// By member, as far as they are placed. The numbers tell the columns apart, and are not in their order.
  const Columns& columns() const { return columns_; }
  /// Places any members that are left, and gives up the alignment of all, with its rows in their order.
  Profile finish();

 private:
  bool is_settled(int x) const { return family_.members[x].block != Member::kLoose; }
  int batch_end() const;
  void enrol(int first, int end);

  const Family& family_;
  const MsaOptions& options_;
  bool with_rows_of_blocks_;
  Columns columns_;
  std::vector<Profile::Row> frames_;
  ColumnOrder order_;
  /// Nothing if the backbone is the whole family.
  std::optional<NeighbourFinder> finder_;
  /// The first member that is not yet placed, and the first loose one outside the backbone.
  int next_ = family_.backbone;
  int first_loose_ = family_.backbone;
};

}  // namespace robustalign::detail
