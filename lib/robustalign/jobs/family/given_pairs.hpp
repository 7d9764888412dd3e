#pragma once

#include <robustalign/msa/msa.hpp>

namespace robustalign::jobs {

/// Gives the bytes of an .npy file, with a row for each residue of the first sequence. Any thread may call it.
using PairFunction = std::function<std::string(const Sequence&, const Sequence&)>;

/// Makes a family's comparisons those of the caller's function, which gives scores or else probabilities. Scores take
/// their gap penalties, mode and beta from the options.
void compare_by(PairFunction function, bool gives_scores, MsaOptions& options);

}  // namespace robustalign::jobs
