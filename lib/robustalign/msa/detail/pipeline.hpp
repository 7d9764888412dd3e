#pragma once

#include <robustalign/msa/detail/input/recipe.hpp>
#include <robustalign/msa/family_alignment.hpp>

// The stages in their order, for letters as they stand: strands and codons are dealt with before.
namespace robustalign::detail {

FamilyAlignment align_by(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options);

FamilyAlignment assess_by(const Recipe& recipe, const MultipleAlignment& rows, const MsaOptions& options);

/// The alignments have no confidences and no tree.
void sample_by(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options,
               std::size_t count, const std::function<void(FamilyAlignment)>& receive);

}  // namespace robustalign::detail
