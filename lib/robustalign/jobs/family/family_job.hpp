#pragma once

#include <robustalign/io/detail/markup.hpp>
#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/jobs/family/engine_options.hpp>
#include <robustalign/jobs/family/filter_options.hpp>
#include <robustalign/jobs/family/partner_query.hpp>

namespace robustalign::jobs {

/// Alignments come first, and then sequences, each as a block of one row.
struct FamilyInput {
  std::vector<MultipleAlignment> blocks;
  /// For the blocks that came as alignments.
  std::vector<detail::Markup> markup;
  /// The RNA structures that came with the sequences, if the job has a use for them.
  std::vector<GivenStructure> structures;
  /// By record: the chains of the sequences that came from PDB or mmCIF, without their atoms.
  std::map<std::size_t, Chain> chains;

  void add_sequences(std::vector<Sequence> sequences);
  /// Throws InputError if there are more blocks. `user` is the command or flag that needs one.
  void require_one_block(std::string_view user) const;
  /// The rows of all blocks, without their gaps.
  std::vector<Sequence> sequences() const;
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
  /// The notes on the whole alignment, before the filter, and on the conflicts that are left.
  std::vector<std::string> remarks;
  /// With --residue.
  std::vector<PartnersInFamily> partners;
};

/// `msa` or `assess`, for the program, Python and experiments alike. A caller declares the options, reads the input,
/// calls prepare(), and then run() from any thread.
class FamilyJob {
 public:
  enum class Task { align, assess };
  explicit FamilyJob(Task task) : task_(task) {}

  // Several groups of options, since each caller lists others between them.
  void declare(Options& options);
  void declare_filters(Options& options) { filter_.declare(options); }
  void declare_row_order(Options& options);
  void declare_query(Options& options) { query_.declare(options); }

  void read_alignments(const detail::TextFile& file, FamilyInput& input, const Notes& notes) const;
  /// The file is number `place` of `count`, from 0.
  void read_sequences(const detail::TextFile& file, std::size_t place, std::size_t count, FamilyInput& input,
                      const Notes& notes) const;

  /// Checks the input, reads the files that the options name, and settles the alphabet.
  MsaOptions prepare(const FamilyInput& input, const Notes& notes) const;
  /// For many families that are like these sequences.
  MsaOptions prepare(std::span<const Sequence> sequences, const Notes& notes,
                     std::vector<GivenStructure> structures = {}) const;

  /// Gives the notes on the whole alignment, applies the filter, and puts the rows in order.
  FamilyResult run(const FamilyInput& input, const MsaOptions& options, const Notes& notes) const;
  /// The engine's result alone.
  FamilyAlignment whole_alignment(const FamilyInput& input, const MsaOptions& options) const;

  Task task() const { return task_; }
  const FilterOptions& filter() const { return filter_; }
  bool has_query() const { return !query_.empty(); }
  bool orders_by_tree() const { return by_tree_; }

 private:
  Task task_;
  FamilyEngineOptions engine_;
  FilterOptions filter_;
  PartnerQuery query_;
  bool by_tree_ = false;
};

/// Whether any of the chains has them.
bool has_coordinates(const MsaOptions& options);

/// sample_family(), with a note if the rows are not the records as they were given.
void sample_with_notes(std::span<const Sequence> sequences, const MsaOptions& options, std::size_t count,
                       const Notes& notes, const std::function<void(const MultipleAlignment&)>& receive);

/// The tree of a family of unaligned sequences, with only the rows that the alignment still has.
Tree tree_of_rows(const Tree& tree, const FamilyAlignment& alignment);

}  // namespace robustalign::jobs
