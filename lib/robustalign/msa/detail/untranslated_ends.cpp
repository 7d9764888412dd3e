#include <robustalign/msa/detail/untranslated_ends.hpp>

#include <robustalign/msa/detail/pipeline.hpp>

#include <algorithm>
#include <numeric>

namespace robustalign::detail {
namespace {

void move_right(std::span<int> columns, int by) {
  for (int& column : columns) column += by;
}

void move_right(FamilyAlignment& alignment, int by) {
  for (PlacedRow& row : alignment.rows) move_right(row.columns, by);
  for (std::vector<int>& columns : alignment.block_columns) move_right(columns, by);
  move_right(alignment.original_columns, by);
  for (Conflict& conflict : alignment.conflicts) {
    conflict.first += by;
    conflict.end += by;
  }
}

}  // namespace

UntranslatedEnds::UntranslatedEnds(std::span<const std::string> ends, bool before, const MsaOptions& options,
                                   bool with_confidence)
    : before_(before) {
  std::vector<MultipleAlignment> blocks;
  std::vector<std::size_t> records;
  for (std::size_t record = 0; record < ends.size(); ++record) {
    if (ends[record].empty()) continue;
    blocks.push_back({{"", ends[record]}});
    records.push_back(record);
  }
  if (blocks.empty()) return;
  MsaOptions as_bases{
      .seed = options.seed, .threads = options.threads, .limits = options.limits, .confidence = with_confidence};
  for (std::size_t k = 0; k < records.size(); ++k) {
    if (with_confidence && records[k] == options.query) as_bases.query = k;
  }
  ends_ = run_pipeline(FamilyTask::align, recipe_for(as_bases, Alphabet::nucleotide), blocks, as_bases);
  for (PlacedRow& row : ends_.rows) {
    row.record = records[row.record];
    if (options.query && with_confidence) row.with_query.resize(row.columns.size());
  }
  const int padding = (3 - ends_.width % 3) % 3;
  ends_.width += padding;
  if (before) move_right(ends_, padding);
  std::vector<double>& confidence = ends_.column_confidence;
  if (confidence.empty()) return;
  confidence.insert(before ? confidence.begin() : confidence.end(), padding, 0);
  for (auto first = confidence.begin(); first != confidence.end(); first += 3)
    std::fill_n(first, 3, std::accumulate(first, first + 3, 0.0) / 3);
}

void UntranslatedEnds::attach_to(FamilyAlignment& alignment) const {
  if (ends_.rows.empty()) return;
  const auto attach = [&](auto& whole, const auto& part) {
    whole.insert(before_ ? whole.begin() : whole.end(), part.begin(), part.end());
  };
  if (before_) move_right(alignment, ends_.width);
  for (const PlacedRow& end : ends_.rows) {
    PlacedRow& row = alignment.rows[end.record];
    std::vector<int> columns = end.columns;
    move_right(columns, before_ ? 0 : alignment.width);
    attach(row.columns, columns);
    attach(row.sequence.residues, end.sequence.residues);
    attach(row.confidence, end.confidence);
    attach(row.with_query, end.with_query);
  }
  attach(alignment.column_confidence, ends_.column_confidence);
  if (!alignment.stable.empty()) attach(alignment.stable, std::vector<bool>(ends_.width));
  if (std::vector<int>& originals = alignment.original_columns; !originals.empty()) {
    std::vector<int> added = first_numbers(ends_.width);
    move_right(added, before_ ? 0 : std::ranges::max(originals) + 1);
    attach(originals, added);
  }
  alignment.width += ends_.width;
}

}  // namespace robustalign::detail
