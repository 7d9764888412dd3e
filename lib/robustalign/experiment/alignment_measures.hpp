#pragma once

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/experiment/case.hpp>
#include <robustalign/experiment/measures.hpp>

namespace robustalign::experiment {

/// Summed over the columns.
Accuracy::Pairs all_pairs_of(const Accuracy& accuracy);

/// Adds the measures of an alignment, and of its columns' confidences if there are any. `kept` is what a filter left.
void measure_alignment(const Case& given, const MultipleAlignment& rows, std::span<const double> confidence,
                       Measures& measures, const std::optional<Placement>& kept = {});

/// Records the weight too, so that the mean over cases can be that over all their pairs or residues.
void add_pooled(const Measure& measure, double sum, double count, Measures& measures);

}  // namespace robustalign::experiment
