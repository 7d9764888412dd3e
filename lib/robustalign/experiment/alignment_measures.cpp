#include <robustalign/experiment/alignment_measures.hpp>

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/detail/reference.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::experiment {
namespace {

/// The chance that a right pair lies in a surer column than a wrong one, with a tie counting half.
void measure_auc(const Accuracy& accuracy, std::span<const double> confidence, Measures& measures) {
  std::map<double, Accuracy::Pairs> by_confidence;
  for (std::size_t column = 0; column < confidence.size(); ++column) {
    Accuracy::Pairs& pairs = by_confidence[confidence[column]];
    pairs = {pairs.claimed + accuracy.by_column[column].claimed, pairs.right + accuracy.by_column[column].right};
  }
  double right = 0;
  double wrong = 0;
  double area = 0;
  // By rising confidence: `wrong` counts the wrong pairs of all lower levels, which each right pair here beats.
  for (const auto& [level, pairs] : by_confidence) {
    area += pairs.right * (wrong + (pairs.claimed - pairs.right) / 2);
    right += pairs.right;
    wrong += pairs.claimed - pairs.right;
  }
  if (right > 0 && wrong > 0) measures[measure::kAuc] = area / (right * wrong);
}

/// A pair has the confidence of its column. Bin k is [k/10, (k+1)/10), and the last includes 1.
///   excess of a bin = (right - expected) / pairs, where expected is the sum of the confidences
///   calibration     = sum over bins of |right - expected| / all pairs
void measure_calibration(const Accuracy& accuracy, std::span<const double> confidence, Measures& measures) {
  constexpr int kBins = measure::kExcess.size();
  struct Bin {
    double pairs = 0;
    double expected = 0;
    double right = 0;
  };
  std::array<Bin, kBins> bins;
  Bin near_ninety;
  for (std::size_t column = 0; column < confidence.size(); ++column) {
    const auto add_to = [&](Bin& bin) {
      const Accuracy::Pairs pairs = accuracy.by_column[column];
      bin = {bin.pairs + pairs.claimed, bin.expected + pairs.claimed * confidence[column], bin.right + pairs.right};
    };
    add_to(bins[std::min(kBins - 1, static_cast<int>(kBins * confidence[column]))]);
    if (std::abs(confidence[column] - 0.9) <= 0.05) add_to(near_ninety);
  }
  double pairs = 0;
  double error = 0;
  for (const Bin& bin : bins) {
    add_pooled(measure::kExcess[&bin - bins.data()], bin.right - bin.expected, bin.pairs, measures);
    pairs += bin.pairs;
    error += std::abs(bin.expected - bin.right);
  }
  if (pairs > 0) measures[measure::kCalibration] = error / pairs;
  if (near_ninety.pairs > 0) measures[measure::kRightAt90] = near_ninety.right / near_ninety.pairs;
  if (bins.back().pairs > 0) measures[measure::kRightAbove90] = bins.back().right / bins.back().pairs;
}

}  // namespace

Accuracy::Pairs all_pairs_of(const Accuracy& accuracy) {
  Accuracy::Pairs all;
  for (const Accuracy::Pairs pairs : accuracy.by_column) all = {all.claimed + pairs.claimed, all.right + pairs.right};
  return all;
}

void add_pooled(const Measure& measure, double sum, double count, Measures& measures) {
  if (count == 0) return;
  measures[measure] = sum / count;
  measures[measure.weight()] = count;
}

void measure_alignment(const Case& given, const MultipleAlignment& rows, std::span<const double> confidence,
                       Measures& measures, const std::optional<Placement>& kept) {
  const Placement placement = kept ? *kept : detail::residue_columns(rows);
  if (given.keep_placement) given.keep_placement(placement);
  if (given.keep_rows) given.keep_rows(rows);
  double& gaps = measures[measure::kGaps];
  for (const Sequence& row : rows) gaps += static_cast<double>(std::ranges::count(row.residues, '-'));
  if (given.reference.empty()) return;
  const std::vector<int> classes = detail::homology_classes(given.origins);
  const Accuracy accuracy = detail::score_columns(given.reference, rows, placement, classes);
  if (!std::isnan(accuracy.sp)) measures.insert({{measure::kSp, accuracy.sp}, {measure::kTc, accuracy.tc}});
  const Accuracy::Pairs all = all_pairs_of(accuracy);
  // With no pairs claimed there is no precision, which is not the same as a precision of 0.
  if (all.claimed > 0) measures[measure::kPrecision] = accuracy.precision;
  add_pooled(measure::kPooledPrecision, all.right, all.claimed, measures);
  add_pooled(measure::kPooledSp, all.right, detail::true_pairs_of(given.reference, classes), measures);
  measure_auc(accuracy, confidence, measures);
  measure_calibration(accuracy, confidence, measures);
}

}  // namespace robustalign::experiment
