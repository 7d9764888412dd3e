#pragma once

#include <robustalign/jobs/options/folding_options.hpp>
#include <robustalign/jobs/options/scoring_options.hpp>
#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::jobs {

/// The multiple aligner, or the assessment of an alignment, with its options.
class MsaJob {
 public:
  void declare(Options& options);
  /// Those that do not shape an alignment.
  void declare_for_assessing(Options& options);
  /// Reads the files that the options name, and settles the alphabet.
  MsaOptions prepare(std::span<const Sequence> sequences, const Notes& notes,
                     std::vector<GivenStructure> of_input = {}) const;
  /// Whether structures that come with the input constrain the folding.
  bool takes_structures_of_input() const { return structure_ && !assesses_ && folding_.leaves_constraints_open(); }

 private:
  void declare_codons(Options& options);
  void declare_structure(Options& options, const std::string& constraints_default);

  FoldingOptions folding_;
  bool structure_ = false;
  bool assesses_ = false;
  ScoringOptions given_;
  MsaOptions plain_;
  std::optional<std::string> tree_path_;
  bool codons_ = false;
};

/// What to keep of a family's alignment.
class FilterJob {
 public:
  void declare(Options& options);

  bool is_given() const { return cuts_columns() || filter_.drop_strangers || needs_confidence(); }
  bool cuts_columns() const { return least_column_confidence_ || most_gaps_; }
  bool needs_confidence() const;
  /// Says in a note what it did. Throws InputError if nothing is left.
  FamilyAlignment apply(FamilyAlignment alignment, const Notes& notes) const;

 private:
  Filter filter_;
  std::optional<double> least_column_confidence_;
  std::optional<double> most_gaps_;
};

/// The tree of a family of unaligned sequences, with only the rows that the alignment still has.
Tree tree_of_rows(const Tree& tree, const FamilyAlignment& alignment);

}  // namespace robustalign::jobs
