#pragma once

#include <robustalign/jobs/options/option.hpp>
#include <robustalign/msa/msa.hpp>

namespace robustalign::jobs {

/// --energies and --constraints, for every command that folds.
class FoldingOptions {
 public:
  void declare(Options& options, const std::string& constraints_default = "none");
  bool is_given() const { return energies_ || constraints_; }
  /// Whether it is for the input's own structures to constrain the folding.
  bool leaves_constraints_open() const { return !constraints_; }

  /// Reads the files. `of_input` counts unless --constraints was given.
  StructureOptions load(std::span<const Sequence> sequences, std::vector<GivenStructure> of_input,
                        const Notes& notes) const;

 private:
  std::optional<std::string> energies_;
  std::optional<std::string> constraints_;
};

/// Throws InputError, naming the record, for a protein.
void require_rnas(std::span<const Sequence> sequences);

}  // namespace robustalign::jobs
