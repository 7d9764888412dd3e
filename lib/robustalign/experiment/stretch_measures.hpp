#pragma once

#include <robustalign/ensemble/segments.hpp>
#include <robustalign/experiment/case.hpp>
#include <robustalign/experiment/measures.hpp>

// How a result on two sequences treats the stretches that events made. Positions are on the given strands.
namespace robustalign::experiment {

/// Of the residues that events brought in, and that have no homolog in the other sequence. `pairs` are probabilities.
void measure_unrelated(const Case& given, std::span<const WeightedPair> pairs, Measures& measures);

/// A *block* is the homologous pairs whose residues were put in place by the same two events, or by none. It is found
/// if half of them lie within segments of their strand. A segment is false if it holds under a quarter as many
/// homologous pairs as it aligns.
void measure_segments(const Case& given, std::span<const Segment> segments, Measures& measures);

}  // namespace robustalign::experiment
