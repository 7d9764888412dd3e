#include <robustalign/experiment/family_measures.hpp>

#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/experiment/alignment_measures.hpp>

#include <algorithm>

namespace robustalign::experiment {

void measure_sure_residues(const Case& given, const FamilyAlignment& alignment, Measures& measures) {
  constexpr float kSure = 0.9F;
  constexpr double kMostlyTrue = 0.65;
  if (given.reference.empty()) return;
  const std::vector<std::size_t> places = detail::match_rows(given.reference, given.sequences);
  const std::vector<std::vector<int>> truth =
      detail::counted_classes(given.reference, detail::homology_classes(given.origins));
  const auto for_each_counted = [&](auto visit) {
    for (std::size_t r = 0; r < truth.size(); ++r) {
      const PlacedRow& row = alignment.rows[places[r]];
      for (std::size_t k = 0; k < std::min(truth[r].size(), row.columns.size()); ++k) {
        if (truth[r][k] != detail::kUncounted) visit(row, k, truth[r][k]);
      }
    }
  };
  std::vector<int> in_column(alignment.width);
  std::vector<std::map<int, int>> by_class(alignment.width);
  for_each_counted([&](const PlacedRow& row, std::size_t k, int homologs) {
    if (row.stranger) return;
    ++in_column[row.columns[k]];
    ++by_class[row.columns[k]][homologs];
  });
  int aligned = 0;
  int falsely_sure = 0;
  int right = 0;
  int rightly_sure = 0;
  for_each_counted([&](const PlacedRow& row, std::size_t k, int homologs) {
    const int itself = row.stranger ? 0 : 1;
    const int partners = in_column[row.columns[k]] - itself;
    const int true_partners = by_class[row.columns[k]][homologs] - itself;
    if (partners == 0) return;
    const bool is_sure = row.confidence[k] >= kSure;
    ++aligned;
    falsely_sure += is_sure && true_partners < kMostlyTrue * partners ? 1 : 0;
    right += true_partners == partners ? 1 : 0;
    rightly_sure += true_partners == partners && is_sure ? 1 : 0;
  });
  add_pooled(measure::kFalselySure, falsely_sure, aligned, measures);
  add_pooled(measure::kRightlySure, rightly_sure, right, measures);
}

void measure_conflicts(const Case& given, const FamilyAlignment& alignment, Measures& measures) {
  if (given.reference.empty()) return;
  const std::vector<std::size_t> places = detail::match_rows(given.reference, given.sequences);
  const std::vector<std::vector<int>> classes =
      detail::counted_classes(given.reference, detail::homology_classes(given.origins));
  std::vector<std::span<const int>> truth(alignment.rows.size());
  for (std::size_t r = 0; r < classes.size(); ++r) truth[places[r]] = classes[r];
  double pairs = 0;
  double homologous = 0;
  for (const Conflict& conflict : alignment.conflicts) {
    // The residues of the groups so far: by column, and by column and class.
    std::map<int, int> in_column;
    std::map<std::pair<int, int>, int> in_class;
    for (const std::vector<std::size_t>& group : conflict.groups) {
      std::vector<std::pair<int, int>> residues;
      for (const std::size_t record : group) {
        const std::vector<int>& columns = alignment.rows[record].columns;
        for (std::size_t k = 0; k < std::min(columns.size(), truth[record].size()); ++k) {
          if (conflict.first <= columns[k] && columns[k] < conflict.end && truth[record][k] != detail::kUncounted)
            residues.emplace_back(columns[k], truth[record][k]);
        }
      }
      for (const auto& residue : residues) {
        pairs += in_column[residue.first];
        homologous += in_class[residue];
      }
      for (const auto& residue : residues) {
        ++in_column[residue.first];
        ++in_class[residue];
      }
    }
  }
  add_pooled(measure::kConflictPrecision, pairs - homologous, pairs, measures);
}

void measure_belonging(const FamilyAlignment& alignment, Measures& measures) {
  const std::vector<PlacedRow>& rows = alignment.rows;
  const auto share = [&](std::ptrdiff_t count) {
    return static_cast<double>(count) / static_cast<double>(rows.size());
  };
  measures[measure::kStrangers] = share(std::ranges::count_if(rows, &PlacedRow::stranger));
  measures[measure::kOutsiders] = share(std::ssize(rows) - std::ranges::count(rows, 0, &PlacedRow::group));
  measures[measure::kLastBelongs] = rows.back().group == 0 ? 1 : 0;
}

void measure_frames(const Case& given, const FamilyAlignment& alignment, Measures& measures) {
  if (!alignment.codons) return;
  const auto has_frameshift = [](const PlacedRow& row) {
    return std::ranges::count(row.faults, CodingFault::Kind::frameshift, &CodingFault::kind) > 0;
  };
  measures[measure::kHasFrameshift] = std::ranges::any_of(alignment.rows, has_frameshift) ? 1 : 0;
  if (given.origins.empty()) return;
  const std::vector<std::size_t> places = detail::match_rows(given.reference, given.sequences);
  const std::vector<std::vector<int>> columns = detail::residue_columns(given.reference);
  int all_codons = 0;
  int all_read = 0;
  measures[measure::kWrongFrame] = 0;
  for (std::size_t r = 0; r < columns.size(); ++r) {
    const PlacedRow& row = alignment.rows[places[r]];
    const auto length = static_cast<int>(row.columns.size());
    int codons = 0;
    int read = 0;
    for (int k = 0; k + 3 <= length; ++k) {
      const detail::Origin& origin = given.origins[columns[r][k]];
      if (origin.event != detail::Origin::kNoEvent || origin.inverted || origin.site % 3 != 0) continue;
      ++codons;
      const bool is_coding = row.untranslated_before <= k && k < length - row.untranslated_after;
      read += is_coding && row.strand == Strand::given && row.columns[k] % 3 == 0 ? 1 : 0;
    }
    if (2 * read < codons) measures[measure::kWrongFrame] = 1;
    all_codons += codons;
    all_read += read;
  }
  add_pooled(measure::kCodonsRead, all_read, all_codons, measures);
}

void measure_removed_pairs(const Case& given, const MultipleAlignment& rows, const Placement& before,
                           const Placement& after, Measures& measures) {
  if (given.reference.empty()) return;
  const auto pairs_of = [&](const Placement& placement) {
    return all_pairs_of(
        detail::score_columns(given.reference, rows, placement, detail::homology_classes(given.origins)));
  };
  const Accuracy::Pairs had = pairs_of(before);
  const Accuracy::Pairs left = pairs_of(after);
  const double were_false = had.claimed - had.right;
  add_pooled(measure::kFalseRemoved, were_false - (left.claimed - left.right), were_false, measures);
  add_pooled(measure::kTrueKept, left.right, had.right, measures);
}

}  // namespace robustalign::experiment
