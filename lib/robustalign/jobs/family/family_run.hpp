#pragma once

#include <robustalign/io/detail/markup.hpp>
#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/jobs/family/msa_job.hpp>

// What comes before and after the engine in `msa` and `assess`.
namespace robustalign::jobs {

/// Alignments come first, and then sequences, each as a block of one row.
struct FamilyInput {
  std::vector<MultipleAlignment> blocks;
  /// For the blocks that came as alignments.
  std::vector<detail::Markup> markup;
  /// Those that came with the sequences, if the job has a use for them.
  std::vector<GivenStructure> structures;

  void add_alignments(const detail::TextFile& file, const MsaJob& job, const Notes& notes);
  void add_sequences(const detail::TextFile& file, const MsaJob& job, const Notes& notes);
  /// Throws InputError if there are more. `user` is the command or flag that needs one.
  void require_one_block(std::string_view user) const;

  /// The rows of all blocks, without their gaps.
  std::vector<Sequence> sequences() const;
  MsaOptions options_of(const MsaJob& job, const Notes& notes) const;
};

/// The annotation that came with one block of the input.
struct BlockMarkup {
  std::size_t first_record = 0;
  detail::Markup markup;
  /// Where each column of the block went, or -1.
  std::vector<int> new_columns;
};

struct FamilyResult {
  FamilyAlignment alignment;
  std::vector<BlockMarkup> markup;
  /// On the whole alignment, before the filter.
  std::vector<std::string> remarks;
};

/// Passes the remarks on as notes, and applies the filter.
FamilyResult conclude(FamilyAlignment alignment, const FamilyInput& input, const MsaOptions& options,
                      const FilterJob& filter, const Notes& notes);

Option row_order(bool& by_tree);
/// Block by block, from left to right.
void order_by_tree(FamilyAlignment& alignment, std::span<const MultipleAlignment> blocks);

}  // namespace robustalign::jobs
