#include <robustalign/jobs/family/family_run.hpp>

#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/jobs/family/family_notes.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

namespace robustalign::jobs {
namespace {

void note_repeated_names(std::span<const Sequence> all, const Notes& notes) {
  std::unordered_set<std::string_view> seen;
  const auto repeated =
      std::ranges::find_if(all, [&](const Sequence& row) { return !seen.insert(detail::identifier(row)).second; });
  if (repeated == all.end()) return;
  notes(
      fmt::format("the name {} comes more than once, which tree programs refuse; Clustal, Stockholm, "
                  "PHYLIP, NEXUS and the tree number the repeats",
                  detail::quote(detail::identifier(*repeated))));
}

}  // namespace

void FamilyInput::add_alignments(const detail::TextFile& file, const MsaJob& job, const Notes& notes) {
  detail::AlignmentFile read = detail::parse_alignments(file);
  std::ranges::for_each(read.notes, notes);
  for (std::size_t k = 0; k < read.alignments.size(); ++k) {
    if (job.takes_structures_of_input())
      std::ranges::move(detail::structures_in(read.alignments[k], read.markup[k]), std::back_inserter(structures));
    blocks.push_back(std::move(read.alignments[k]));
    markup.push_back(std::move(read.markup[k]));
  }
}

void FamilyInput::add_sequences(const detail::TextFile& file, const MsaJob& job, const Notes& notes) {
  if (job.takes_structures_of_input())
    std::ranges::move(detail::parse_structures(file), std::back_inserter(structures));
  SequenceFile read = detail::parse_sequences(file);
  std::ranges::for_each(read.notes, notes);
  for (Sequence& sequence : read.sequences) blocks.push_back({std::move(sequence)});
}

void FamilyInput::require_one_block(std::string_view user) const {
  if (blocks.size() > 1)
    throw InputError(
        fmt::format("{} takes one alignment, and its file has {}; msa --merge joins them", user, blocks.size()));
}

std::vector<Sequence> FamilyInput::sequences() const {
  std::vector<Sequence> all;
  for (const MultipleAlignment& block : blocks) {
    for (const Sequence& row : block) all.emplace_back(without_gaps(row)).residues.shrink_to_fit();
  }
  return all;
}

MsaOptions FamilyInput::options_of(const MsaJob& job, const Notes& notes) const {
  const std::vector<Sequence> all = sequences();
  note_repeated_names(all, notes);
  return job.prepare(all, notes, structures);
}

FamilyResult conclude(FamilyAlignment alignment, const FamilyInput& input, const MsaOptions& options,
                      const FilterJob& filter, const Notes& notes) {
  FamilyResult result{.remarks = notes_on(alignment, options)};
  std::ranges::for_each(result.remarks, notes);
  // A block of one row with no gaps has that row's columns.
  for (std::size_t k = 0, record = 0; k < input.markup.size(); record += input.blocks[k++].size()) {
    if (alignment.block_columns[k].empty()) alignment.block_columns[k] = alignment.rows[record].columns;
  }
  result.alignment = filter.apply(std::move(alignment), notes);
  for (std::size_t k = 0, record = 0; k < input.markup.size(); record += input.blocks[k++].size())
    result.markup.push_back({record, input.markup[k], result.alignment.block_columns[k]});
  return result;
}

Option row_order(bool& by_tree) {
  return choice("order", {"input", "tree"}, "Of the rows [input]", [&by_tree](std::size_t k) { by_tree = k == 1; });
}

void order_by_tree(FamilyAlignment& alignment, std::span<const MultipleAlignment> blocks) {
  std::vector<std::size_t> place_of_block(blocks.size());
  std::size_t place = 0;
  for (const int leaf : alignment.tree.leaves()) place_of_block[leaf] = place++;
  std::vector<std::size_t> place_of_record;
  for (std::size_t k = 0; k < blocks.size(); ++k)
    place_of_record.insert(place_of_record.end(), blocks[k].size(), place_of_block[k]);
  std::ranges::stable_sort(alignment.rows, {}, [&](const PlacedRow& row) { return place_of_record[row.record]; });
}

}  // namespace robustalign::jobs
