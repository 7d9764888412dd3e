#pragma once

#include <robustalign/experiment/case.hpp>
#include <robustalign/experiment/measures.hpp>
#include <robustalign/msa/family_alignment.hpp>

// Measures of a family's confidences and filters. The alignment has all the case's sequences, in order.
namespace robustalign::experiment {

/// Whether the residues that are sure, at 0.9 or more, are the right ones. As for the confidence, the residues of
/// strangers are no partners.
void measure_sure_residues(const Case& given, const FamilyAlignment& alignment, Measures& measures);

/// Of the pairs that the conflicts call in question, how many are false indeed.
void measure_conflicts(const Case& given, const FamilyAlignment& alignment, Measures& measures);

void measure_belonging(const FamilyAlignment& alignment, Measures& measures);

/// How the genes were read, if the alignment is one of codons. The true codons are known after the simulator's events.
/// A row is in a wrong frame if under half of them are read.
void measure_frames(const Case& given, const FamilyAlignment& alignment, Measures& measures);

/// What became of the true and the false pairs of `before` in `after`. No column is past those of `rows`.
void measure_removed_pairs(const Case& given, const MultipleAlignment& rows, const Placement& before,
                           const Placement& after, Measures& measures);

}  // namespace robustalign::experiment
