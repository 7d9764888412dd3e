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
  /// Whether no residue is lost, though the columns are not the original ones.
  bool is_only_split = false;
};

nb::object pack_state(const FamilyState& state);
FamilyState unpack_state(nb::handle packed);

}  // namespace robustalign::python
