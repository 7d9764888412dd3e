#pragma once

#include <robustalign/jobs/options/folding_options.hpp>
#include <robustalign/jobs/options/scoring_options.hpp>
#include <robustalign/rna/detail/given_structures.hpp>
#include <robustalign/rna/sankoff.hpp>

namespace robustalign::jobs {

/// McCaskill's algorithm with its options.
class FoldJob {
 public:
  /// The least probability that `fold` lists.
  static constexpr double kDefaultLeast = 1e-5;

  void declare(Options& options);
  /// Throws InputError, naming the record, for a protein.
  void prepare(std::span<const Sequence> sequences, const Notes& notes);
  Folding run(const Sequence& rna, double min_probability) const;

  const EnergyModel& energies() const { return energies_.value(); }
  const Limits& limits() const { return limits_; }

 private:
  FoldingOptions folding_;
  detail::GivenStructures given_;
  std::optional<EnergyModel> energies_;
  std::optional<Alphabet> alphabet_;
  Limits limits_ = kRnaLimits;
};

/// Sankoff's algorithm with its options.
class RnaJob {
 public:
  void declare(Options& options);
  void prepare(std::span<const Sequence> sequences, const Notes& notes);

  /// With the base pairs that the cutoff lets count.
  FoldedRna folded(const Sequence& rna) const { return {rna, folder_.run(rna, options_.cutoff).pairs}; }
  RnaEnsemble ensemble(const FoldedRna& a, const FoldedRna& b) const { return {a, b, scoring(), options_}; }
  /// The probability that the two are related, at even prior odds, by letters and structure and under the standard
  /// scoring. It reads the base pairs as they are given, so other energies or a high cutoff move it a little.
  /// Nothing if a limit leaves no room for it.
  std::optional<double> related(const FoldedRna& a, const FoldedRna& b) const;

  const RnaScoring& scoring() const { return scoring_.value(); }
  /// The scoring of unpaired bases.
  Scoring letters() const { return {scoring().unpaired, scoring().gaps, scoring().mode}; }
  const RnaOptions& options() const { return options_; }
  const EnergyModel& energies() const { return folder_.energies(); }

  bool paper = false;
  bool optimal = false;
  double threshold = 0;

 private:
  FoldJob folder_;
  ScoringOptions given_;
  std::optional<double> structure_weight_;
  std::optional<double> band_;
  std::optional<RnaScoring> scoring_;
  RnaOptions options_;
};

/// Base pairs, counted from 0, from a list such as "1:72,2:71", in which "1:72x7" is a helix of seven
/// pairs; or from dots and brackets.
Alignment to_pattern(std::string_view text);

}  // namespace robustalign::jobs
