#pragma once

#include <array>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace robustalign::experiment {

/// The value is the sign by which means are ranked.
enum class Better { less = -1, neither = 0, more = 1 };
/// What a case's alignment is compared with.
enum class Needs { nothing, reference, baseline, all_settings };
/// What weighs the same in a mean: each case, or each pair of residues.
enum class Mean { of_cases, of_pairs };

struct Measure {
  /// In configs and tables.
  std::string_view name;
  /// For headings and axes.
  std::string_view title;
  Better better = Better::neither;
  Needs needs = Needs::nothing;
  Mean mean = Mean::of_cases;
  bool is_weight = false;
  /// If so, the caller works it out from the alignment, and the config holds its name.
  bool is_function = false;

  bool compares_settings() const { return needs == Needs::baseline || needs == Needs::all_settings; }
  /// The key for how many pairs a case's value is of, which is recorded for Mean::of_pairs.
  Measure weight() const { return {.name = name, .is_weight = true}; }

  bool operator==(const Measure& other) const { return name == other.name && is_weight == other.is_weight; }
  bool operator<(const Measure& other) const {
    return std::pair(name, is_weight) < std::pair(other.name, other.is_weight);
  }
};

inline std::vector<std::string> names_of(std::span<const Measure> measures) {
  std::vector<std::string> names;
  for (const Measure& measure : measures) names.emplace_back(measure.name);
  return names;
}

/// A method leaves out those that it cannot give.
using Measures = std::map<Measure, double>;

/// No other code spells these names. A config can ask for a measure once an engine lists it, in engines.cpp.
namespace measure {

inline constexpr Measure kSp{"sp", "Share of the reference's pairs found (SP)", Better::more, Needs::reference};
inline constexpr Measure kTc{"tc", "Share of the reference's columns found (TC)", Better::more, Needs::reference};
inline constexpr Measure kPrecision{"precision", "Share of the pairs that are right", Better::more, Needs::reference};
inline constexpr Measure kPooledSp{"pooled_sp", "Share of all reference pairs found", Better::more, Needs::reference,
                                   Mean::of_pairs};
inline constexpr Measure kPooledPrecision{"pooled_precision", "Share of all pairs that are right", Better::more,
                                          Needs::reference, Mean::of_pairs};
inline constexpr Measure kAuc{"auc", "Right pairs told from wrong ones (AUC)", Better::more, Needs::reference};
inline constexpr Measure kCalibration{"calibration", "Error of the confidences", Better::less, Needs::reference};
inline constexpr Measure kRightAt90{"right_at_90", "Right pairs at a confidence of 0.9", Better::neither,
                                    Needs::reference};
inline constexpr Measure kRightAbove90{"right_above_90", "Right pairs above a confidence of 0.9", Better::more,
                                       Needs::reference};
inline constexpr Measure kFalselySure{"falsely_sure", "Residues that are sure, with under 65% true partners",
                                      Better::less, Needs::reference, Mean::of_pairs};
inline constexpr Measure kRightlySure{"rightly_sure", "Wholly right residues that are sure", Better::more,
                                      Needs::reference, Mean::of_pairs};
inline constexpr Measure kConflictPrecision{"conflict_precision",
                                            "Pairs between the groups of a conflict that are false", Better::more,
                                            Needs::reference, Mean::of_pairs};
inline constexpr Measure kFalseRemoved{"false_removed", "False pairs that splitting or filters remove", Better::more,
                                       Needs::reference, Mean::of_pairs};
inline constexpr Measure kTrueKept{"true_kept", "True pairs that splitting or filters keep", Better::more,
                                   Needs::reference, Mean::of_pairs};
inline constexpr Measure kHasFrameshift{"has_frameshift", "Share of families that are given a frameshift"};
inline constexpr Measure kWrongFrame{"wrong_frame", "Share of families with a row in a wrong frame", Better::less,
                                     Needs::reference};
inline constexpr Measure kCodonsRead{"codons_read", "Share of the true codons that are read", Better::more,
                                     Needs::reference, Mean::of_pairs};
inline constexpr Measure kOptimalSp{"optimal_sp", "SP of the optimal alignment", Better::more, Needs::reference};
inline constexpr Measure kAtLeastOptimal{"at_least_optimal", "Samples as right as the optimum", Better::neither,
                                         Needs::reference};
/// By tenth of confidence.
inline constexpr std::array<Measure, 10> kExcess{{
    {"excess_0", "Right pairs less confidence, from 0.0", Better::neither, Needs::reference, Mean::of_pairs},
    {"excess_1", "Right pairs less confidence, from 0.1", Better::neither, Needs::reference, Mean::of_pairs},
    {"excess_2", "Right pairs less confidence, from 0.2", Better::neither, Needs::reference, Mean::of_pairs},
    {"excess_3", "Right pairs less confidence, from 0.3", Better::neither, Needs::reference, Mean::of_pairs},
    {"excess_4", "Right pairs less confidence, from 0.4", Better::neither, Needs::reference, Mean::of_pairs},
    {"excess_5", "Right pairs less confidence, from 0.5", Better::neither, Needs::reference, Mean::of_pairs},
    {"excess_6", "Right pairs less confidence, from 0.6", Better::neither, Needs::reference, Mean::of_pairs},
    {"excess_7", "Right pairs less confidence, from 0.7", Better::neither, Needs::reference, Mean::of_pairs},
    {"excess_8", "Right pairs less confidence, from 0.8", Better::neither, Needs::reference, Mean::of_pairs},
    {"excess_9", "Right pairs less confidence, from 0.9", Better::neither, Needs::reference, Mean::of_pairs},
}};

inline constexpr Measure kAgreement{"agreement", "Share of the baseline's pairs kept", Better::neither,
                                    Needs::baseline};
inline constexpr Measure kColumnAgreement{"column_agreement", "Share of the baseline's columns kept", Better::neither,
                                          Needs::baseline};
inline constexpr Measure kSharedPairs{"shared_pairs", "Share of pairs that all settings keep", Better::neither,
                                      Needs::all_settings};
inline constexpr Measure kSharedColumns{"shared_columns", "Share of columns that all settings keep", Better::neither,
                                        Needs::all_settings};

inline constexpr Measure kGaps{"gaps", "Gap characters"};
inline constexpr Measure kExpectedGaps{"expected_gaps", "Expected gap characters"};
inline constexpr Measure kComplete{"complete", "Share of results that are complete", Better::more};
inline constexpr Measure kCount{"count", "Number of alignments"};
inline constexpr Measure kClasses{"classes", "Classes of maximal alignments"};
inline constexpr Measure kCore{"core", "Pairs in the core"};
inline constexpr Measure kCoreShare{"core_share", "Share of residues in the core"};
inline constexpr Measure kUndecided{"undecided", "Undecided pairs", Better::less};
inline constexpr Measure kUndecidedShare{"undecided_share", "Share of undecided pairs", Better::less};
inline constexpr Measure kMissedClasses{"missed_classes", "Classes that a sweep misses"};
inline constexpr Measure kFalseCore{"false_core", "Pairs that a sweep takes for the core"};
inline constexpr Measure kScore{"score", "Score"};
inline constexpr Measure kLogZ{"log_z", "Logarithm of the partition function"};
inline constexpr Measure kEntropy{"entropy", "Entropy of a residue, in nats"};
inline constexpr Measure kPairedEntropy{"paired_entropy", "Entropy of a paired base, in nats"};
inline constexpr Measure kUnpairedEntropy{"unpaired_entropy", "Entropy of an unpaired base, in nats"};
inline constexpr Measure kOptimalProbability{"optimal_probability", "Probability of the optimum"};
inline constexpr Measure kLogOptimalProbability{"log_optimal_probability", "Log probability of the optimum"};
inline constexpr Measure kDistance{"distance", "Estimated distance, in PAM"};
inline constexpr Measure kDistanceError{"distance_error", "Relative error of the distance"};
inline constexpr Measure kDistanceCovered{"distance_covered", "Intervals that hold the true distance"};
inline constexpr Measure kRelated{"related", "Probability of being related"};
inline constexpr Measure kCalledRelated{"called_related", "Share called related"};
inline constexpr Measure kStrangers{"strangers", "Share of the rows that are called strangers"};
inline constexpr Measure kOutsiders{"outsiders", "Share of the rows that are not shown to belong"};
inline constexpr Measure kLastBelongs{"last_belongs", "Share of families whose last row is shown to belong"};
inline constexpr Measure kSegments{"segments", "Segments"};
inline constexpr Measure kHasSegment{"has_segment", "Share with a segment"};
inline constexpr Measure kBlocksFound{"blocks_found", "Share of homologous blocks found as segments", Better::more,
                                      Needs::reference, Mean::of_pairs};
inline constexpr Measure kCloseBlocksFound{"close_blocks_found", "Share of moved blocks of 40% identity that are found",
                                           Better::more, Needs::reference, Mean::of_pairs};
inline constexpr Measure kAllBlocksFound{"all_blocks_found", "Share with every homologous block found", Better::more,
                                         Needs::reference};
inline constexpr Measure kFalseSegments{"false_segments", "Segments that hold next to no homology", Better::less,
                                        Needs::reference};
inline constexpr Measure kUnrelatedOver50{"unrelated_over_50", "Unrelated residues with a partner over 0.5",
                                          Better::less, Needs::reference, Mean::of_pairs};
inline constexpr Measure kUnrelatedOver90{"unrelated_over_90", "Unrelated residues with a partner over 0.9",
                                          Better::less, Needs::reference, Mean::of_pairs};
inline constexpr Measure kDistinct{"distinct", "Distinct samples"};
inline constexpr Measure kStableShare{"stable_share", "Share of stable columns"};
inline constexpr Measure kKeptShare{"kept_share", "Share of the residues kept"};
inline constexpr Measure kTreeError{"tree_error", "Share of wrong branches in the tree", Better::less};
inline constexpr Measure kFreeEnergy{"free_energy", "Free energy, in kcal/mol"};
inline constexpr Measure kBasePairs{"base_pairs", "Base pairs"};
inline constexpr Measure kCloverleaf{"cloverleaf", "Share of cloverleaves"};

}  // namespace measure
}  // namespace robustalign::experiment
