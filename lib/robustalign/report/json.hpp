#pragma once

#include <robustalign/pairwise/alignment_list.hpp>
#include <robustalign/report/pair_view.hpp>

#include <nlohmann/json.hpp>

// Pieces of JSON that several results share. Positions start at 1.
namespace robustalign::report {

using Json = nlohmann::ordered_json;

/// On one line, with no newline.
std::string dump(const Json& json);

Json to_json(const Settings& settings);
Json to_json(const Alignment& pairs);
Json to_json(std::span<const WeightedPair> pairs, double least_weight = 0);
Json to_json(std::span<const PositionSummary> positions);
Json to_json(const DistanceEstimate& estimate);
inline Json to_json(PamRange range) {
  return {range.low, range.high};
}

/// The keys that begin every pairwise object.
Json pair_json(const PairView& view);
/// An entry of "alignments".
Json alignment_json(const PairView& view, const Alignment& alignment);

/// Writes `object` as a line, with "alignments" last. `entries` writes the list's text, so that
/// a list of any length streams.
void write_with_alignments(const Json& object, const Sink& sink, const std::function<void()>& entries);
/// Lists up to the view's cap; `extra` may add to each entry.
void write_with_alignments(const Json& object, const PairView& view, const AlignmentList& list, const Sink& sink,
                           const std::function<void(Json&, std::size_t class_index)>& extra);

}  // namespace robustalign::report
