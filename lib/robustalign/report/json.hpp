#pragma once

#include <robustalign/pairwise/alignment_list.hpp>
#include <robustalign/report/json_writer.hpp>
#include <robustalign/report/pair_view.hpp>
#include <robustalign/robust/maximal_set.hpp>

// Pieces of JSON that several results share. Positions start at 1.
namespace robustalign::report {

Json to_json(const Settings& settings);
Json to_json(const DistanceEstimate& estimate);
Json to_json(std::span<const PositionSummary> positions);

/// The keys that begin every pairwise object.
JsonObject pair_json(const PairView& view);
/// Those keys, the counts and the core.
JsonObject maximal_set_json(const PairView& view, const MaximalSet& set);
/// An entry of "alignments".
JsonObject alignment_json(const PairView& view, const Alignment& alignment);

/// Writes `object` with "alignments" last, up to the view's cap; `extra` may add to each entry.
void write_with_alignments(const JsonObject& object, const PairView& view, const AlignmentList& list, const Sink& sink,
                           const std::function<void(JsonObject&, std::size_t class_index)>& extra);

}  // namespace robustalign::report
