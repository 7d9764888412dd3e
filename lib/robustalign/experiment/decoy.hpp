#pragma once

#include <robustalign/experiment/case.hpp>
#include <robustalign/support/detail/random.hpp>

namespace robustalign::experiment {

const std::vector<std::string>& decoy_names();

/// A case whose sequences are no relatives of the first, but tempt an aligner as relatives would. It has no reference.
///
///   shuffled        the others keep their composition
///   reversed        they keep their local composition and their periods too
///   low-complexity  they are shuffled, and all get a run of the same one to three letters, a third as long as they are
///   dinucleotides   only the last is shuffled, and keeps its counts of neighbouring letters
Case as_decoy(Case given, std::string_view kind, detail::Random random);

}  // namespace robustalign::experiment
