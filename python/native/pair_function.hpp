#pragma once

#include "result.hpp"

#include <robustalign/msa/msa.hpp>

namespace robustalign::python {

/// Makes a family's comparisons those of a Python function, which must outlive their use. It takes two strings, and
/// gives an .npy of scores or of probabilities. Scores take their gap penalties, mode and beta from the options.
void compare_by(nb::handle function, bool gives_scores, MsaOptions& options);

}  // namespace robustalign::python
