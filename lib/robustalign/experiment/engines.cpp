#include <robustalign/experiment/engines.hpp>

#include <algorithm>

namespace robustalign::experiment {
namespace {

struct EngineEntry {
  std::string_view name;
  std::unique_ptr<Engine> (*make)();
  std::size_t sequences;
  std::vector<Measure> measures;
};

std::vector<Measure> joined(std::vector<Measure> first, const std::vector<Measure>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The first entry stands for outside programs. The schema lists the measures in the order of their first mention here.
const std::vector<EngineEntry>& engine_table() {
  using namespace measure;
  static const std::vector<Measure> aligned{kSp,   kTc,        kPrecision,       kPooledSp,    kPooledPrecision,
                                            kGaps, kAgreement, kColumnAgreement, kSharedPairs, kSharedColumns};
  static const std::vector<Measure> confident =
      joined(joined(aligned, {kAuc, kCalibration, kRightAt90, kRightAbove90}), {kExcess.begin(), kExcess.end()});
  static const std::vector<Measure> of_families =
      joined(confident, {kFalselySure, kRightlySure, kConflictPrecision, kFalseRemoved, kTrueKept, kHasFrameshift,
                         kWrongFrame, kCodonsRead, kStrangers, kOutsiders, kLastBelongs});
  static const std::vector<EngineEntry> table{
      {"", nullptr, 0, joined(confident, {kTreeError})},
      {"align", align_engine, 2,
       joined(aligned, {kComplete, kCount, kClasses, kCore, kCoreShare, kUndecided, kUndecidedShare, kMissedClasses,
                        kFalseCore})},
      {"optimal", optimal_engine, 2, joined(aligned, {kComplete, kCount, kScore})},
      {"posterior", posterior_engine, 2,
       joined(confident,
              {kScore, kLogZ, kEntropy, kOptimalProbability, kLogOptimalProbability, kDistance, kDistanceError,
               kDistanceCovered, kRelated, kCalledRelated, kSegments, kHasSegment, kBlocksFound, kCloseBlocksFound,
               kAllBlocksFound, kFalseSegments, kUnrelatedOver50, kUnrelatedOver90})},
      {"sample", sample_engine, 2, {kSp, kScore, kDistinct, kOptimalSp, kAtLeastOptimal}},
      {"msa", msa_engine, 0, joined(of_families, {kStableShare, kKeptShare, kTreeError, kBasePairs})},
      {"assess", assess_engine, 0, joined(of_families, {kKeptShare, kTreeError, kBasePairs})},
      {"fold", fold_engine, 0, {kFreeEnergy, kBasePairs}},
      {"rna", rna_engine, 2,
       joined(confident, {kScore, kLogZ, kEntropy, kPairedEntropy, kUnpairedEntropy, kBasePairs, kExpectedGaps,
                          kCloverleaf, kRelated, kCalledRelated})}};
  return table;
}

const EngineEntry& entry_of(const std::string& engine) {
  return engine_table().at(std::ranges::find(engine_table(), engine, &EngineEntry::name) - engine_table().begin());
}

}  // namespace

std::vector<std::string> engine_names() {
  std::vector<std::string> names;
  for (const EngineEntry& entry : std::span(engine_table()).subspan(1)) names.emplace_back(entry.name);
  return names;
}

std::unique_ptr<Engine> make_engine(const std::string& name) {
  return entry_of(name).make();
}

std::size_t sequences_needed(const std::string& engine) {
  return entry_of(engine).sequences;
}

std::vector<Measure> all_measures() {
  std::vector<Measure> all;
  for (const EngineEntry& entry : engine_table()) {
    for (const Measure& measure : entry.measures) {
      if (std::ranges::count(all, measure) == 0) all.push_back(measure);
    }
  }
  return all;
}

bool gives_measure(const std::string& engine, const Measure& measure) {
  // A function needs only an alignment, as counting its gaps does.
  return std::ranges::count(entry_of(engine).measures, measure.is_function ? measure::kGaps : measure) > 0;
}

}  // namespace robustalign::experiment
