#pragma once

#include <robustalign/jobs/options/scoring_options.hpp>

// From scoring options that hold lists or intervals, to a ScoringSet.
namespace robustalign::jobs {

/// Throws OptionError for a list of models or matrices.
void refuse_lists(const ScoringOptions& given);
/// Whether the command takes a set of scorings, and the options name one.
bool names_set(const ScoringOptions& given);
/// Whether the scores come from fixed matrices alone, and so have no distance.
bool names_only_tables(const ScoringOptions& given);

ResolvedScoring resolve_set(const ScoringOptions& given, std::span<const Sequence> sequences, const Notes& notes);

/// The set, or else the one scoring as a set; with this range.
ScoringSet set_over(const ResolvedScoring& resolved, PamRange range);

}  // namespace robustalign::jobs
