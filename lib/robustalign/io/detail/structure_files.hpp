#pragma once

#include <robustalign/sequence/detail/points.hpp>

// Writing chains for a viewer, with a number for each residue in place of the B-factors.
namespace robustalign::detail {

/// It keeps a reader from taking those numbers for pLDDT.
inline constexpr std::string_view kPdbRemarkOfConfidences = "REMARK   1 ROBUSTALIGN: THE B-FACTORS ARE CONFIDENCES";

struct ShownChain {
  /// It has atoms.
  const Chain& chain;
  char id;
  Motion motion;
  /// By residue, from 0 to 1.
  std::vector<double> confidence;
};

/// Throws InputError if a name, a number or a coordinate does not fit its columns.
std::string to_pdb(std::span<const ShownChain> chains);
std::string to_mmcif(std::span<const ShownChain> chains);

}  // namespace robustalign::detail
