#pragma once

#include <robustalign/jobs/options/evidence_options.hpp>
#include <robustalign/jobs/options/folding_options.hpp>
#include <robustalign/jobs/options/scoring_options.hpp>
#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::jobs {

/// The options of the multiple aligner, or of the assessment of an alignment.
class FamilyEngineOptions {
 public:
  void declare(Options& options);
  /// Only the options that do not shape an alignment.
  void declare_for_assessing(Options& options);
  /// Reads the files that the options name, and settles the alphabet.
  MsaOptions prepare(std::span<const Sequence> sequences, const Notes& notes,
                     std::vector<GivenStructure> of_input = {}) const;
  /// Whether structures that come with the input constrain the folding.
  bool takes_structures_of_input() const { return structure_ && !assesses_ && folding_.leaves_constraints_open(); }
  const EvidenceOptions& evidence() const { return evidence_; }

 private:
  void declare_codons(Options& options);
  void declare_structure(Options& options, const std::string& constraints_default);

  FoldingOptions folding_;
  EvidenceOptions evidence_;
  bool structure_ = false;
  bool assesses_ = false;
  ScoringOptions given_;
  MsaOptions plain_;
  std::optional<std::string> tree_path_;
  std::optional<std::string> proteins_path_;
  bool codons_ = false;
};

}  // namespace robustalign::jobs
