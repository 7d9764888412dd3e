#include <robustalign/msa/detail/placement/placer.hpp>

#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <utility>

namespace robustalign::detail {
namespace {

/// The columns of the backbone, and of the other rows of blocks, which follow their block's frame.
Columns known_columns(Profile& backbone, const Family& family) {
  Columns columns(family.members.size());
  for (Profile::Row& row : backbone.rows) columns[row.sequence] = std::move(row.columns);
  std::vector<const std::vector<int>*> frame_of(family.block_widths.size());
  for (const Profile::Row& frame : backbone.frames) frame_of[family.members[frame.sequence].block] = &frame.columns;
  for (int x = family.backbone; x < family.size(); ++x) {
    const Member& member = family.members[x];
    if (member.block == Member::kLoose) continue;
    for (const int column : member.given_columns) columns[x].push_back((*frame_of[member.block])[column]);
  }
  return columns;
}

}  // namespace

Placer::Placer(Profile backbone, const Family& family, const Comparisons& model, const MsaOptions& options,
               const PlacementOptions& placement)
    : family_(family),
      options_(options),
      with_rows_of_blocks_(placement.with_rows_of_blocks),
      columns_(known_columns(backbone, family)),
      frames_(std::move(backbone.frames)),
      order_(backbone.width) {
  if (done()) return;
  while (first_loose_ < family.size() && is_settled(first_loose_)) ++first_loose_;
  finder_.emplace(family, model, columns_, placement.sample_seed);
  enrol(0, family.backbone);
}

void Placer::enrol(int first, int end) {
  for (int x = first; x < end; ++x) {
    order_.fill(columns_[x]);
    finder_->add(x, columns_[x]);
  }
}

// The members of a batch do not see each other, so a batch is small beside the members that are placed. Its size does
// not depend on the threads.
int Placer::batch_end() const {
  const int size = std::clamp(next_ / tuning::kPlacedPerNewcomer, tuning::kLeastBatch, tuning::kMostBatch);
  int end = next_ + 1;
  for (int residues = 0; end < std::min(family_.size(), next_ + size) && residues < tuning::kMostBatchResidues &&
                         is_settled(end) == is_settled(next_);
       ++end)
    residues += family_.members[end].length();
  return end;
}

// Members [0, first) have their columns and are in the indexes; afterwards [0, end) are. A batch reads only that state
// until all its seats are chosen, so the order in which threads take its members cannot matter.
std::vector<PlacedMember> Placer::place_batch() {
  const int first = std::exchange(next_, batch_end());
  const int end = next_;
  const bool settled = is_settled(first);
  std::vector<PlacedMember> batch(settled && !with_rows_of_blocks_ ? 0 : end - first);
  std::vector<std::vector<ColumnOrder::Seat>> seats(batch.size());
  parallel_for(batch.size(), options_.threads, [&](std::size_t k) {
    const int x = first + static_cast<int>(k);
    // The first loose members are the most unlike the backbone, and the later ones rest on them.
    const bool is_early = x >= first_loose_ && x < first_loose_ + family_.backbone;
    Neighbourhood found = finder_->find(x, is_early ? Effort::thorough : Effort::usual, columns_, order_);
    if (!settled) seats[k] = order_.seats_for(expected_accuracy_alignment(found.votes), family_.members[x].length());
    batch[k] = {x, std::move(found.neighbours)};
  });
  if (!settled) std::ranges::move(order_.seat(seats), columns_.begin() + first);
  enrol(first, end);
  if (options_.progress)
    options_.progress("placing sequences", end - family_.backbone, family_.size() - family_.backbone);
  return batch;
}

Profile Placer::finish() {
  while (!done()) place_batch();
  Profile whole{{}, order_.width(), std::move(frames_)};
  for (int x = 0; x < family_.size(); ++x) whole.rows.push_back({x, std::move(columns_[x])});
  whole.move_columns(order_.places());
  return whole;
}

}  // namespace robustalign::detail
