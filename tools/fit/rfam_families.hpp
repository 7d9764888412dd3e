#pragma once

#include "native_parts.hpp"

#include <robustalign/sequence/alignment.hpp>

namespace robustalign::tools {

struct RfamFamily {
  MultipleAlignment rows;
  /// Pairs of columns, without pseudoknots. There are none if the structure is not known.
  Alignment base_pairs;
};

/// The share of rfam-tune that the input asks for.
std::vector<RfamFamily> rfam_families(const FitInput& input);

}  // namespace robustalign::tools
