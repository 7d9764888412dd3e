#include <robustalign/experiment/measures.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace robustalign::experiment {
namespace {

enum class Needs { nothing, reference, settings };

struct Measure {
  std::string_view name;
  std::string_view title;
  int direction = 0;
  Needs needs = Needs::nothing;
};

constexpr auto kMeasures = std::to_array<Measure>({
    {"sp", "Share of the reference's pairs found (SP)", 1, Needs::reference},
    {"tc", "Share of the reference's columns found (TC)", 1, Needs::reference},
    {"precision", "Share of the pairs that are right", 1, Needs::reference},
    {"pooled_sp", "Share of all reference pairs found", 1, Needs::reference},
    {"pooled_precision", "Share of all pairs that are right", 1, Needs::reference},
    {"auc", "Right pairs told from wrong ones (AUC)", 1, Needs::reference},
    {"calibration", "Error of the confidences", -1, Needs::reference},
    {"right_at_90", "Right pairs at a confidence of 0.9", 0, Needs::reference},
    {"right_above_90", "Right pairs above a confidence of 0.9", 1, Needs::reference},
    {"optimal_sp", "SP of the optimal alignment", 1, Needs::reference},
    {"at_least_optimal", "Samples as right as the optimum", 0, Needs::reference},
    {"agreement", "Share of the baseline's pairs kept", 0, Needs::settings},
    {"column_agreement", "Share of the baseline's columns kept", 0, Needs::settings},
    {"shared_pairs", "Share of pairs that all settings keep", 0, Needs::settings},
    {"shared_columns", "Share of columns that all settings keep", 0, Needs::settings},
    {"gaps", "Gap characters", 0},
    {"expected_gaps", "Expected gap characters", 0},
    {"complete", "Share of results that are complete", 1},
    {"count", "Number of alignments", 0},
    {"classes", "Classes of maximal alignments", 0},
    {"core", "Pairs in the core", 0},
    {"core_share", "Share of residues in the core", 0},
    {"undecided", "Undecided pairs", -1},
    {"undecided_share", "Share of undecided pairs", -1},
    {"missed_classes", "Classes that a sweep misses", 0},
    {"false_core", "Pairs that a sweep takes for the core", 0},
    {"score", "Score", 0},
    {"log_z", "Logarithm of the partition function", 0},
    {"entropy", "Entropy of a residue, in nats", 0},
    {"paired_entropy", "Entropy of a paired base, in nats", 0},
    {"unpaired_entropy", "Entropy of an unpaired base, in nats", 0},
    {"optimal_probability", "Probability of the optimum", 0},
    {"log_optimal_probability", "Log probability of the optimum", 0},
    {"distance", "Estimated distance, in PAM", 0},
    {"distance_error", "Relative error of the distance", 0},
    {"distance_covered", "Intervals that hold the true distance", 0},
    {"related", "Probability of being related", 0},
    {"called_related", "Share called related", 0},
    {"distinct", "Distinct samples", 0},
    {"stable_share", "Share of stable columns", 0},
    {"kept_share", "Share of the residues kept", 0},
    {"tree_error", "Share of wrong branches in the tree", -1},
    {"free_energy", "Free energy, in kcal/mol", 0},
    {"base_pairs", "Base pairs", 0},
    {"cloverleaf", "Share of cloverleaves", 0},
});

constexpr std::string_view kExcess = "excess_";

Measure measure_named(std::string_view name) {
  if (name.starts_with(kExcess)) return {name, "", 0, Needs::reference};
  return kMeasures.at(std::ranges::find(kMeasures, name, &Measure::name) - kMeasures.begin());
}

}  // namespace

std::string title_of(std::string_view measure) {
  if (measure.starts_with(kExcess)) return fmt::format("Right pairs less confidence, from 0.{}", measure.back());
  return std::string(measure_named(measure).title);
}

int direction_of(std::string_view measure) {
  return measure_named(measure).direction;
}

bool needs_reference(std::string_view measure) {
  return measure_named(measure).needs == Needs::reference;
}

bool compares_settings(std::string_view measure) {
  return measure_named(measure).needs == Needs::settings;
}

}  // namespace robustalign::experiment
