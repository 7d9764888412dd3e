#include <robustalign/jobs/family/filter_options.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {
namespace {

std::string split_note(const FamilyAlignment& alignment) {
  std::vector<int> parts(std::ranges::max(alignment.original_columns) + 1);
  for (const int column : alignment.original_columns) ++parts[column];
  return fmt::format("split {} of {} columns, and the alignment now has {}",
                     std::ssize(parts) - std::ranges::count(parts, 1), parts.size(), alignment.width);
}

}  // namespace

void FilterOptions::declare(Options& options) {
  options.push_back(
      number("split", "P",
             "Part each column whose groups of rows are homologous with a probability under this; no residue is lost",
             split_, {0, 1}));
  options.push_back(
      number("min-confidence", "P", "Keep only the columns that are this sure", least_column_confidence_, {0, 1}));
  options.push_back(number("max-gaps", "SHARE",
                           "Keep only the columns in which at most this share of the rows has a gap", most_gaps_,
                           {0, 1}));
  options.push_back(number("mask", "P", "Write X or N for each aligned residue that is less sure than this",
                           filter_.least_residue_confidence, {0, 1}));
  options.push_back(number("min-sequence-confidence", "P", "Drop the sequences whose mean confidence is lower",
                           filter_.least_row_confidence, {0, 1}));
  options.push_back(
      flag("drop-strangers", "Drop the sequences that nothing shows to belong to the family", filter_.drop_strangers));
}

bool FilterOptions::needs_confidence() const {
  return least_column_confidence_ || filter_.drop_strangers ||
         std::max({split_, filter_.least_residue_confidence, filter_.least_row_confidence}) > 0;
}

FamilyAlignment FilterOptions::apply(FamilyAlignment alignment, const Notes& notes) const {
  if (!is_given()) return alignment;
  if (split_ > 0) notes(split_note(alignment));
  Filter filter = filter_;
  filter.least_column_confidence = least_column_confidence_.value_or(0);
  filter.most_gaps = most_gaps_.value_or(1);
  const std::size_t rows = alignment.rows.size();
  const int columns = alignment.width;
  alignment = filtered(std::move(alignment), filter);
  if (alignment.rows.empty()) {
    throw InputError(fmt::format("no sequence has a confidence of {}; give a lower --min-sequence-confidence",
                                 filter.least_row_confidence));
  }
  if (alignment.width == 0) {
    throw InputError(!most_gaps_ ? fmt::format("no column has a confidence of {}; give a lower --min-confidence",
                                               filter.least_column_confidence)
                                 : "no column is left; give a higher --max-gaps, or a lower --min-confidence");
  }
  if (filter.drop_strangers || filter.least_row_confidence > 0)
    notes(fmt::format("kept {} of {} sequences", alignment.rows.size(), rows));
  if (cuts_columns() || alignment.width < columns)
    notes(fmt::format("kept {} of {} columns", alignment.width, columns));
  return alignment;
}

}  // namespace robustalign::jobs
