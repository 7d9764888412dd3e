#pragma once

#include <robustalign/msa/detail/confidence/evidence.hpp>
#include <robustalign/msa/family_alignment.hpp>

// The stages in their order, for letters as they stand: strands and codons are dealt with before.
namespace robustalign::detail {

/// To assess is to keep the columns of one given alignment, and to align its rows only for comparison.
enum class FamilyTask { align, assess };

FamilyAlignment run_pipeline(FamilyTask task, const Recipe& recipe, std::span<const MultipleAlignment> blocks,
                             const MsaOptions& options);

/// The alignments have no confidences and no tree.
void sample_by(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options,
               std::size_t count, const std::function<void(FamilyAlignment)>& receive);

/// The pipeline up to the calibration, so that the fit of a calibration sees just what the product does.
void inspect_links(FamilyTask task, const Recipe& recipe, std::span<const MultipleAlignment> blocks,
                   const MsaOptions& options, const std::function<void(const LinkedAlignment&)>& inspect);

}  // namespace robustalign::detail
