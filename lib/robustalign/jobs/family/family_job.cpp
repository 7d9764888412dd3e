#include <robustalign/jobs/family/family_job.hpp>

#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/jobs/family/family_notes.hpp>
#include <robustalign/jobs/family/row_labels.hpp>
#include <robustalign/msa/detail/backbone/guide_tree.hpp>
#include <robustalign/msa/detail/input/recipe.hpp>
#include <robustalign/pairwise/detail/chain_finder.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>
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

void note_evidence(std::span<const Sequence> all, const MsaOptions& options, const Notes& notes) {
  if ((has_coordinates(options) || options.homologs) && !detail::uses_learned_model(options))
    notes(
        "with this scoring, coordinates and homologs tell only which sequences belong; the default aligns by them too");
  if (!has_coordinates(options) || options.alphabet != Alphabet::protein) return;
  const detail::ChainFinder finder(options.chains);
  const auto count = std::ranges::count_if(all, [&](const Sequence& each) {
    const std::optional<Chain> chain = finder.find(each);
    return chain && detail::has_coordinates(&*chain);
  });
  notes(fmt::format("found coordinates for {} of the {} sequences{}", count, all.size(),
                    count < 2 ? ", and they count only between two that have them" : ""));
}

/// Block by block, from left to right.
void order_by_tree(FamilyAlignment& alignment, std::span<const MultipleAlignment> blocks) {
  std::vector<std::size_t> place_of_block(blocks.size());
  std::size_t place = 0;
  for (const int leaf : alignment.tree.leaves()) place_of_block[leaf] = place++;
  std::vector<std::size_t> place_of_record;
  for (std::size_t k = 0; k < blocks.size(); ++k)
    place_of_record.insert(place_of_record.end(), blocks[k].size(), place_of_block[k]);
  std::ranges::stable_sort(alignment.rows, {}, [&](const PlacedRow& row) { return place_of_record[row.record]; });
}

}  // namespace

bool has_coordinates(const MsaOptions& options) {
  return std::ranges::any_of(options.chains, [](const Chain& chain) { return detail::has_coordinates(&chain); });
}

void FamilyInput::add_sequences(std::vector<Sequence> sequences) {
  for (Sequence& sequence : sequences) blocks.push_back({std::move(sequence)});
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

void FamilyJob::declare(Options& options) {
  task_ == Task::assess ? engine_.declare_for_assessing(options) : engine_.declare(options);
}

void FamilyJob::declare_row_order(Options& options) {
  options.push_back(
      choice("order", {"input", "tree"}, "Of the rows [input]", [this](std::size_t k) { by_tree_ = k == 1; }));
}

void FamilyJob::read_alignments(const detail::TextFile& file, FamilyInput& input, const Notes& notes) const {
  detail::AlignmentFile read = detail::parse_alignments(file);
  std::ranges::for_each(read.notes, notes);
  for (std::size_t k = 0; k < read.alignments.size(); ++k) {
    if (engine_.takes_structures_of_input())
      std::ranges::move(detail::structures_in(read.alignments[k], read.markup[k]),
                        std::back_inserter(input.structures));
    input.blocks.push_back(std::move(read.alignments[k]));
    input.markup.push_back(std::move(read.markup[k]));
  }
}

void FamilyJob::read_sequences(const detail::TextFile& file, std::size_t place, std::size_t count, FamilyInput& input,
                               const Notes& notes) const {
  const bool takes_structures = engine_.takes_structures_of_input();
  const auto unless_untrue = [&](const std::string& note) {
    if (!takes_structures || !note.ends_with(detail::kStructuresLeftOut)) notes(note);
  };
  std::size_t record = 0;
  for (const MultipleAlignment& block : input.blocks) record += block.size();
  for (Chain& chain : engine_.evidence().read_input(file, place, count, unless_untrue)) {
    input.blocks.push_back({chain.atoms ? chain.sequence : std::move(chain.sequence)});
    if (std::exchange(chain.atoms, nullptr)) input.chains.emplace(record, std::move(chain));
    ++record;
  }
  if (takes_structures) std::ranges::move(detail::parse_structures(file), std::back_inserter(input.structures));
}

MsaOptions FamilyJob::prepare(const FamilyInput& input, const Notes& notes) const {
  if (task_ == Task::assess) input.require_one_block("assess");
  const std::vector<Sequence> all = input.sequences();
  note_repeated_names(all, notes);
  MsaOptions options = prepare(all, notes, input.structures);
  if (options.alphabet == Alphabet::protein) {
    for (const auto& [record, chain] : input.chains) options.chains.push_back(chain);
  }
  note_evidence(all, options, notes);
  if (has_query()) options.query = query_.record_among(all, input.chains, options);
  return options;
}

MsaOptions FamilyJob::prepare(std::span<const Sequence> sequences, const Notes& notes,
                              std::vector<GivenStructure> structures) const {
  MsaOptions options = engine_.prepare(sequences, notes, std::move(structures));
  options.split = filter_.split();
  if (filter_.cuts_genes() && !options.genetic_code)
    notes(no_effect("each of --drop-untranslated and --drop-last-stop", "without --codons"));
  return options;
}

FamilyAlignment FamilyJob::whole_alignment(const FamilyInput& input, const MsaOptions& options) const {
  return task_ == Task::assess ? assess(input.blocks.at(0), options) : align_compactly(input.blocks, options);
}

FamilyResult FamilyJob::run(const FamilyInput& input, const MsaOptions& options, const Notes& notes) const {
  FamilyAlignment whole = whole_alignment(input, options);
  FamilyResult result{.remarks = notes_on(whole, options)};
  std::ranges::for_each(result.remarks, notes);
  if (options.query) result.partners = query_.answers(whole, input.chains, options);
  // A block of one row with no gaps has that row's columns.
  for (std::size_t k = 0, record = 0; k < input.markup.size(); record += input.blocks[k++].size()) {
    if (whole.block_columns[k].empty()) whole.block_columns[k] = whole.rows[record].columns;
  }
  result.alignment = filter_.apply(std::move(whole), notes);
  // This note counts the columns of the output.
  if (!result.alignment.conflicts.empty()) notes(result.remarks.emplace_back(conflict_note(result.alignment)));
  for (std::size_t k = 0, record = 0; k < input.markup.size(); record += input.blocks[k++].size())
    result.markup.push_back({record, input.markup[k], result.alignment.block_columns[k]});
  if (by_tree_) order_by_tree(result.alignment, input.blocks);
  return result;
}

void sample_with_notes(std::span<const Sequence> sequences, const MsaOptions& options, std::size_t count,
                       const Notes& notes, const std::function<void(const MultipleAlignment&)>& receive) {
  bool is_first = true;
  sample_family(sequences, options, count, [&](const MultipleAlignment& rows) {
    std::vector<std::string> turned;
    for (std::size_t k = 0; is_first && k < rows.size(); ++k) {
      if (without_gaps(rows[k]).residues != sequences[k].residues)
        turned.push_back(detail::quote(detail::identifier(rows[k])));
    }
    is_first = false;
    if (!turned.empty()) {
      notes(fmt::format(
          "turned {} to another strand or start; without --samples, --format json has each strand and offset",
          listed(std::move(turned))));
    }
    receive(rows);
  });
}

Tree tree_of_rows(const Tree& tree, const FamilyAlignment& alignment) {
  std::vector<int> records;
  for (const PlacedRow& row : alignment.rows) records.push_back(static_cast<int>(row.record));
  return records.size() == tree.leaves().size() ? tree : detail::subtree_of(tree, records);
}

}  // namespace robustalign::jobs
