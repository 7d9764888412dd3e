#pragma once

#include <robustalign/jobs/options/option.hpp>
#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::jobs {

/// What to keep of a family's alignment.
class FilterOptions {
 public:
  void declare(Options& options);

  bool is_given() const { return cuts_columns() || needs_confidence(); }
  bool cuts_columns() const { return least_column_confidence_ || most_gaps_ || cuts_genes(); }
  bool cuts_genes() const { return filter_.drop_untranslated || filter_.drop_last_stop; }
  bool needs_confidence() const;
  /// For MsaOptions, since the engine does the splitting.
  double split() const { return split_; }
  /// Says in a note what it did. Throws InputError if nothing is left.
  FamilyAlignment apply(FamilyAlignment alignment, const Notes& notes) const;

 private:
  Filter filter_;
  double split_ = 0;
  std::optional<double> least_column_confidence_;
  std::optional<double> most_gaps_;
};

}  // namespace robustalign::jobs
