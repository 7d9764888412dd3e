// Fits the Calibration that turns the evidence for two columns into the probability that they pair.
#include "calibration_fit.hpp"
#include "rfam_families.hpp"

#include <robustalign/msa/detail/rna/pair_evidence.hpp>

namespace robustalign::tools {
namespace {

/// In the reference's own columns. A family with no base pair is one whose structure is not known.
std::vector<CalibrationExample> base_pair_examples(const RfamFamily& known) {
  const auto& [reference, truth] = known;
  if (truth.empty()) return {};
  detail::Family family({&reference, 1}, Alphabet::nucleotide);
  family.loosen();
  family.backbone = std::min(family.size(), 10);
  detail::Columns columns;
  for (const detail::Member& member : family.members) columns.push_back(member.given_columns);
  const detail::RnaFolds folds(family, {}, kRnaLimits);
  std::vector<CalibrationExample> examples;
  for (const auto& [pair, terms] : detail::pair_evidence(family, columns, {}, folds, 1))
    examples.push_back({terms, static_cast<float>(std::ranges::count(truth, pair)),
                        30 / static_cast<float>(std::max<std::size_t>(truth.size(), 10))});
  return examples;
}

}  // namespace

std::vector<double> fit_rna_consensus(const FitInput& input) {
  const std::vector<RfamFamily> families = rfam_families(input);
  return fit_calibration(examples_of(families.size(), [&](std::size_t k) { return base_pair_examples(families[k]); }));
}

}  // namespace robustalign::tools
