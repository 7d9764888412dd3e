#include <robustalign/report/msa_report.hpp>

#include <robustalign/jobs/family/row_labels.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace robustalign::report {
namespace {

constexpr std::size_t kMostListed = 8;
constexpr double kSureColumn = 0.8;

/// Columns [first, end), counted by their pairs of residues.
struct Stretch {
  int first = 0;
  int end = 0;
  double pairs = 0;
  double sum = 0;

  double mean() const { return pairs > 0 ? sum / pairs : 1; }
  std::string columns() const { return end > first + 1 ? fmt::format("{}-{}", first + 1, end) : std::to_string(end); }
};

class Assessment {
 public:
  explicit Assessment(const FamilyAlignment& alignment) : alignment_(alignment), pairs_(alignment.width) {
    const bool protein = alignment.alphabet == Alphabet::protein;
    std::vector<int> residues(alignment.width);
    for (const PlacedRow& row : alignment.rows) {
      for (std::size_t k = 0; k < row.columns.size() && !row.stranger; ++k) {
        if (detail::to_upper(row.sequence.residues[k]) != (protein ? 'X' : 'N'))
          pairs_[row.columns[k]] += residues[row.columns[k]]++;
      }
    }
  }

  std::string overview() const {
    const std::string size = family_title(alignment_) + '.';
    const Stretch all = summed(alignment_.column_confidence, 0, alignment_.width);
    if (all.pairs == 0) return size + " No two residues are aligned, so there is nothing to assess.\n";
    return fmt::format(
        "{} Of the aligned pairs of residues, {:.0f}% are expected to be right.\n"
        "{} a confidence of {} or more. Our own alignment has {:.0f}% of these pairs.\n",
        size, 100 * all.mean(),
        counted(std::ranges::count_if(alignment_.column_confidence, [](double p) { return p >= kSureColumn; }),
                "column has", "columns have"),
        kSureColumn, 100 * summed(alignment_.agreement, 0, alignment_.width).mean());
  }

  std::string worst_sequences() const {
    std::vector<const PlacedRow*> rows;
    for (const PlacedRow& row : alignment_.rows) rows.push_back(&row);
    std::ranges::stable_sort(rows, {}, &PlacedRow::mean_confidence);
    rows.resize(std::min(rows.size(), kMostListed));
    std::vector<std::string> names;
    for (const PlacedRow* row : rows) names.push_back(name_of(*row));
    const std::string title = "Least sure sequences";
    const std::size_t width = std::max(detail::widest(names) + 2, title.size());
    std::string text = "\n" + detail::pad(title, width) + "  confidence  related  coverage\n";
    for (std::size_t k = 0; k < rows.size(); ++k) {
      text += fmt::format("{}  {:10.2f}  {:7.2f}  {:8.2f}{}\n", detail::pad("  " + names[k], width),
                          rows[k]->mean_confidence, rows[k]->related, rows[k]->coverage,
                          rows[k]->strand == Strand::opposite ? "  on the other strand"
                          : rows[k]->stranger                 ? "  a stranger"
                                                              : "");
    }
    return text;
  }

  std::string worst_regions() const {
    std::string text;
    for (const Stretch& region : lowest(alignment_.column_confidence))
      text += fmt::format("  {:<18}  {:10.2f}  {}\n", region.columns(), region.mean(), worst_in(region));
    return text.empty() ? "" : "\nLeast sure columns    confidence  worst sequence there\n" + text;
  }

  std::string conflicts() const {
    std::string text;
    for (const Conflict& conflict : jobs::greatest_conflicts(alignment_, kMostListed))
      text += fmt::format("  {:<11}  {}\n", Stretch{conflict.first, conflict.end}.columns(),
                          jobs::listed_groups(conflict, alignment_));
    if (alignment_.conflicts.size() > kMostListed)
      text += fmt::format("  and {} more\n", alignment_.conflicts.size() - kMostListed);
    return text.empty() ? "" : "\nColumns that stack groups of rows which are probably not homologous there\n" + text;
  }

  std::string odd_stretches() const {
    constexpr std::array kCauses{"match nothing, as in a chimera", "lie in another order in other rows",
                                 "lie on the other strand in other rows"};
    std::string text;
    std::size_t count = 0;
    for (const PlacedRow& row : alignment_.rows) {
      for (const OddStretch odd : row.odd_stretches) {
        if (++count > kMostListed) continue;
        text += fmt::format("  {}: residues {}-{} {}\n", name_of(row), odd.first + 1, odd.end,
                            kCauses.at(static_cast<std::size_t>(odd.kind)));
      }
    }
    if (count > kMostListed) text += fmt::format("  and {} more\n", count - kMostListed);
    return text.empty() ? "" : "\nSequences that are built otherwise\n" + text;
  }

  std::string groups() const {
    std::vector<std::vector<std::string>> all = jobs::rows_by_group(alignment_);
    return all.size() < 2
               ? ""
               : "\nGroups that nothing shows to be one family\n  " + jobs::listed_groups(std::move(all)) + '\n';
  }

  std::string differences() const {
    std::string text;
    for (const Stretch& region : lowest(alignment_.agreement))
      text += fmt::format("  {:<25}  {:10.0f}%\n", region.columns(), 100 * region.mean());
    return text.empty() ? "" : "\nColumns that we align otherwise  same pairs\n" + text;
  }

 private:
  static std::string name_of(const PlacedRow& row) {
    const std::string_view word = detail::identifier(row.sequence);
    return word.empty() ? fmt::format("row {}", row.record + 1) : detail::printable(word);
  }

  Stretch summed(std::span<const double> values, int first, int end) const {
    Stretch stretch{first, end};
    for (int column = first; column < end; ++column) {
      stretch.pairs += pairs_[column];
      stretch.sum += pairs_[column] * values[column];
    }
    return stretch;
  }

  /// Runs of columns below kSureColumn, which columns with no pairs do not break: those that lose the most pairs.
  std::vector<Stretch> lowest(std::span<const double> values) const {
    std::vector<Stretch> runs;
    bool is_open = false;
    for (int column = 0; column < alignment_.width; ++column) {
      if (pairs_[column] == 0) continue;
      const bool is_low = values[column] < kSureColumn;
      if (is_low && !is_open) runs.push_back({column});
      if (is_low) runs.back().end = column + 1;
      is_open = is_low;
    }
    for (Stretch& run : runs) run = summed(values, run.first, run.end);
    std::ranges::stable_sort(runs, {}, [](const Stretch& run) { return run.sum - run.pairs; });
    runs.resize(std::min(runs.size(), kMostListed));
    return runs;
  }

  /// The one with the most residues there that are expected to be wrong.
  std::string worst_in(const Stretch& region) const {
    std::string worst;
    double most = -1;
    for (const PlacedRow& row : alignment_.rows) {
      const auto first = std::ranges::lower_bound(row.columns, region.first) - row.columns.begin();
      const auto end = std::ranges::lower_bound(row.columns, region.end) - row.columns.begin();
      double wrong = 0;
      for (auto k = first; k < end; ++k) wrong += pairs_[row.columns[k]] > 0 ? 1 - row.confidence[k] : 0;
      if (row.stranger || first == end || wrong <= most) continue;
      most = wrong;
      worst = end > first + 1 ? fmt::format("{}, residues {}-{}", name_of(row), first + 1, end)
                              : fmt::format("{}, residue {}", name_of(row), end);
    }
    return worst;
  }

  const FamilyAlignment& alignment_;
  /// In each column, among the residues that count for its confidence.
  std::vector<double> pairs_;
};

}  // namespace

std::string assessment_text(const FamilyAlignment& alignment) {
  const Assessment assessment(alignment);
  return assessment.overview() + (alignment.rows.size() > 1 ? assessment.worst_sequences() : "") + assessment.groups() +
         assessment.odd_stretches() + assessment.conflicts() + assessment.worst_regions() + assessment.differences();
}

}  // namespace robustalign::report
