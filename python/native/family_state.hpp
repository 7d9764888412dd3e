#pragma once

#include "result.hpp"

#include <robustalign/jobs/family/family_job.hpp>

namespace robustalign::python {

/// All that a family's formats need. It is pickled whole, since aligning again would take as long as before.
struct FamilyState {
  jobs::FamilyResult result;
  report::Settings settings;
  bool assessed = false;
  /// Whether the leaves of the tree are single sequences.
  bool has_tree = false;
  /// Whether the rows have all their residues, though the columns may not be the original ones.
  bool has_whole_rows = false;
};

nb::object pack_state(const FamilyState& state);
FamilyState unpack_state(nb::handle packed);

}  // namespace robustalign::python
