#include <robustalign/experiment/family_measures.hpp>

#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/experiment/alignment_measures.hpp>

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
