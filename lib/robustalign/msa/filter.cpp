#include <robustalign/msa/detail/filter.hpp>

#include <robustalign/msa/detail/codon_marks.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <algorithm>
#include <tuple>
#include <unordered_set>
#include <utility>

namespace robustalign {
namespace {

/// For each column or codon, how many rows have a residue there.
std::vector<int> rows_present(const FamilyAlignment& alignment, int unit) {
  std::vector<int> counts(alignment.width / unit);
  for (const PlacedRow& row : alignment.rows) {
    int last = -1;
    for (const int column : row.columns)
      counts[column / unit] += std::exchange(last, column / unit) != column / unit ? 1 : 0;
  }
  return counts;
}

template <class Values>
void keep_places(Values& values, std::span<const int> places) {
  if (values.empty()) return;
  for (std::size_t k = 0; k < places.size(); ++k) values[k] = values[places[k]];
  values.resize(places.size());
}

/// `residues` are the places of those that stay, in order.
void keep_residues(PlacedRow& row, std::span<const int> residues) {
  const int coding_end = static_cast<int>(row.columns.size()) - row.untranslated_after;
  row.untranslated_before =
      static_cast<int>(std::ranges::lower_bound(residues, row.untranslated_before) - residues.begin());
  row.untranslated_after = static_cast<int>(residues.end() - std::ranges::lower_bound(residues, coding_end));
  keep_places(row.sequence.residues, residues);
  keep_places(row.columns, residues);
  keep_places(row.confidence, residues);
  keep_places(row.with_query, residues);
}

void drop_ends_of_genes(FamilyAlignment& alignment, const Filter& filter) {
  const detail::GeneticCode code(alignment.genetic_code);
  for (PlacedRow& row : alignment.rows) {
    const std::string marks = detail::codon_marks(row, code);
    const auto length = static_cast<int>(marks.size());
    const int last_codon =
        row.strand == Strand::opposite ? row.untranslated_before : length - row.untranslated_after - 3;
    std::vector<int> residues;
    for (int k = 0; k < length; ++k) {
      const bool is_last_stop = marks[k] == '*' && last_codon <= k && k < last_codon + 3;
      if (!(marks[k] == detail::kUntranslatedMark ? filter.drop_untranslated : is_last_stop && filter.drop_last_stop))
        residues.push_back(k);
    }
    keep_residues(row, residues);
  }
}

/// `kept` has the old numbers of the columns that stay. The dropped rows are already gone.
void keep_conflicts(FamilyAlignment& alignment, std::span<const int> kept) {
  std::unordered_set<std::size_t> records;
  for (const PlacedRow& row : alignment.rows) records.insert(row.record);
  for (Conflict& conflict : alignment.conflicts) {
    for (int* column : {&conflict.first, &conflict.end})
      *column = static_cast<int>(std::ranges::lower_bound(kept, *column) - kept.begin());
    for (std::vector<std::size_t>& group : conflict.groups)
      std::erase_if(group, [&](std::size_t record) { return !records.contains(record); });
    std::erase_if(conflict.groups, [](const std::vector<std::size_t>& group) { return group.empty(); });
  }
  std::erase_if(alignment.conflicts,
                [](const Conflict& each) { return each.first == each.end || each.groups.size() < 2; });
}

}  // namespace

std::ptrdiff_t detail::apply_filter(FamilyAlignment& alignment, const Filter& filter) {
  const bool judged = !alignment.column_confidence.empty();
  if (!judged &&
      std::max({filter.least_row_confidence, filter.least_column_confidence, filter.least_residue_confidence}) > 0)
    throw OptionError("the alignment was made without confidences, so it cannot be filtered by them");
  const int unit = alignment.codons ? 3 : 1;
  const std::vector<int> before = rows_present(alignment, unit);
  std::erase_if(alignment.rows, [&](const PlacedRow& row) {
    return (filter.drop_strangers && row.stranger) || row.mean_confidence < filter.least_row_confidence;
  });
  if (alignment.codons && (filter.drop_untranslated || filter.drop_last_stop)) drop_ends_of_genes(alignment, filter);
  const std::vector<int> present = rows_present(alignment, unit);

  const auto rows = static_cast<double>(alignment.rows.size());
  std::vector<int> kept;
  std::vector<int> new_column(alignment.width, -1);
  for (int column = 0; column < alignment.width; ++column) {
    const int count = present[column / unit];
    if ((count == 0 && before[column / unit] > 0) || (rows - count) / rows > filter.most_gaps ||
        (judged && alignment.column_confidence[column] < filter.least_column_confidence))
      continue;
    new_column[column] = static_cast<int>(kept.size());
    kept.push_back(column);
  }

  const char unknown = alignment.alphabet == Alphabet::protein ? 'X' : 'N';
  std::ptrdiff_t masked = 0;
  for (PlacedRow& row : alignment.rows) {
    std::vector<int> residues;
    for (int k = 0; k < std::ssize(row.columns); ++k) {
      const bool is_alone = present[row.columns[k] / unit] == 1;
      row.columns[k] = new_column[row.columns[k]];
      if (row.columns[k] < 0) continue;
      residues.push_back(k);
      if (judged && !is_alone && row.confidence[k] < filter.least_residue_confidence)
        masked += detail::to_upper(std::exchange(row.sequence.residues[k], unknown)) != unknown ? 1 : 0;
    }
    keep_residues(row, residues);
  }
  for (std::vector<int>& columns : alignment.block_columns) {
    for (int& column : columns) column = column < 0 ? column : new_column[column];
  }
  if (auto& pairs = alignment.base_pairs) {
    for (ConsensusPair& pair : *pairs)
      std::tie(pair.first, pair.second) = std::pair(new_column[pair.first], new_column[pair.second]);
    std::erase_if(*pairs, [](const ConsensusPair& pair) { return std::min(pair.first, pair.second) < 0; });
  }
  keep_conflicts(alignment, kept);
  keep_places(alignment.column_confidence, kept);
  keep_places(alignment.stable, kept);
  keep_places(alignment.agreement, kept);
  keep_places(alignment.original_columns, kept);
  alignment.width = static_cast<int>(kept.size());
  if (alignment.original_columns.empty()) alignment.original_columns = std::move(kept);
  return masked;
}

FamilyAlignment filtered(FamilyAlignment alignment, const Filter& filter) {
  detail::apply_filter(alignment, filter);
  return alignment;
}

}  // namespace robustalign
