#include <robustalign/jobs/family/filter_options.hpp>

#include <robustalign/jobs/family/row_labels.hpp>
#include <robustalign/msa/detail/filter.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace robustalign::jobs {
namespace {

std::string share_of_residues(std::ptrdiff_t some, std::ptrdiff_t all) {
  return fmt::format("{} of {} residues ({:.0f}%)", some, all,
                     100.0 * static_cast<double>(some) / static_cast<double>(std::max<std::ptrdiff_t>(all, 1)));
}

std::string split_note(const FamilyAlignment& alignment) {
  std::vector<int> parts(std::ranges::max(alignment.original_columns) + 1);
  for (const int column : alignment.original_columns) ++parts[column];
  return fmt::format("split {} of {} columns, and the alignment now has {}",
                     std::ssize(parts) - std::ranges::count(parts, 1), parts.size(), alignment.width);
}

/// Without X or N, which is what a masked residue becomes.
std::ptrdiff_t known_residues(const PlacedRow& row, Alphabet alphabet) {
  const char unknown = alphabet == Alphabet::protein ? 'X' : 'N';
  return std::ranges::count_if(row.sequence.residues, [&](char letter) { return detail::to_upper(letter) != unknown; });
}

/// What an alignment had before its filter, to say afterwards what went.
class Inventory {
 public:
  explicit Inventory(const FamilyAlignment& alignment) : width_(alignment.width) {
    for (const PlacedRow& row : alignment.rows) {
      const std::ptrdiff_t known = known_residues(row, alignment.alphabet);
      rows_[row.record] = {row_label(row), known, std::ssize(row.columns)};
    }
  }

  std::string dropped_rows(const FamilyAlignment& kept) const {
    std::map<std::size_t, Row> dropped = rows_;
    for (const PlacedRow& row : kept.rows) dropped.erase(row.record);
    std::vector<std::string> names;
    for (const auto& [record, row] : dropped) names.push_back(row.label);
    return fmt::format("kept {} of {} sequences{}", kept.rows.size(), rows_.size(),
                       names.empty() ? "" : ", and dropped " + listed(names));
  }

  std::string cut_columns(const FamilyAlignment& kept) const {
    std::ptrdiff_t before = 0;
    std::ptrdiff_t left = 0;
    for (const PlacedRow& row : kept.rows) {
      before += rows_.at(row.record).residues;
      left += std::ssize(row.columns);
    }
    return fmt::format("kept {} of {} columns, with {}", kept.width, width_, share_of_residues(left, before));
  }

  std::vector<std::string> emptied_rows(const FamilyAlignment& kept) const {
    return rows_where(kept, [&](const PlacedRow& row) {
      return rows_.at(row.record).known > 0 && known_residues(row, kept.alphabet) == 0;
    });
  }
  int width() const { return width_; }

 private:
  struct Row {
    std::string label;
    std::ptrdiff_t known;
    std::ptrdiff_t residues;
  };
  int width_;
  /// By record.
  std::map<std::size_t, Row> rows_;
};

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
  options.push_back(flag("drop-untranslated", "With --codons, leave out the bases before and after each gene",
                         filter_.drop_untranslated));
  options.push_back(
      flag("drop-last-stop", "With --codons, leave out the stop codon that ends a gene", filter_.drop_last_stop));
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
  const Inventory before(alignment);
  const std::ptrdiff_t masked = detail::apply_filter(alignment, filter);
  if (alignment.rows.empty()) {
    throw InputError(fmt::format("no sequence has a confidence of {}; give a lower --min-sequence-confidence",
                                 filter.least_row_confidence));
  }
  if (alignment.width == 0 && !most_gaps_ && !least_column_confidence_)
    throw InputError("no base is left after --drop-untranslated and --drop-last-stop");
  if (alignment.width == 0) {
    throw InputError(!most_gaps_ ? fmt::format("no column has a confidence of {}; give a lower --min-confidence",
                                               filter.least_column_confidence)
                                 : "no column is left; give a higher --max-gaps, or a lower --min-confidence");
  }
  if (filter.drop_strangers || filter.least_row_confidence > 0) notes(before.dropped_rows(alignment));
  if (cuts_columns() || alignment.width < before.width()) notes(before.cut_columns(alignment));
  if (filter.least_residue_confidence > 0) {
    std::ptrdiff_t residues = 0;
    for (const PlacedRow& row : alignment.rows) residues += std::ssize(row.columns);
    notes("masked " + share_of_residues(masked, residues));
  }
  if (const std::vector<std::string> emptied = before.emptied_rows(alignment); !emptied.empty()) {
    notes(fmt::format(
        "no residue of {} is left, and tree programs refuse such rows; give a lower threshold, or drop them with "
        "--min-sequence-confidence",
        listed(emptied)));
  }
  return alignment;
}

}  // namespace robustalign::jobs
