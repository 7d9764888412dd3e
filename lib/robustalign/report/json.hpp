#pragma once

#include <robustalign/pairwise/alignment_list.hpp>
#include <robustalign/report/pair_view.hpp>
#include <robustalign/robust/maximal_set.hpp>

#include <nlohmann/json.hpp>

// Pieces of JSON that several results share. Positions start at 1.
namespace robustalign::report {

using Json = nlohmann::ordered_json;

/// On one line, with no newline.
std::string dump(const Json& json);

Json to_json(const Settings& settings);
Json to_json(const Alignment& pairs);
Json to_json(const DistanceEstimate& estimate);
inline Json to_json(PamRange range) {
  return {range.low, range.high};
}

/// JSON that is written already. Long lists are made so, since a tree of values would take longer than their engine.
struct JsonText {
  std::string text;
};

JsonText number_text(double number);
JsonText numbers_text(std::span<const double> numbers);
/// As [[i, j], ...].
JsonText pairs_text(std::span<const ResiduePair> pairs);
JsonText positions_text(std::span<const PositionSummary> positions);

/// `entry` gives a JsonText for each item; an empty one is left out.
template <class Items, class Entry>
JsonText list_text(const Items& items, Entry entry) {
  std::string text = "[";
  for (const auto& item : items) {
    const JsonText one = entry(item);
    if (!one.text.empty()) (text += text.size() > 1 ? "," : "") += one.text;
  }
  return {std::move(text += ']')};
}

/// An object that is written as its keys are added.
class JsonObject {
 public:
  JsonObject() = default;
  JsonObject(std::initializer_list<std::pair<std::string_view, Json>> members) {
    for (const auto& [key, value] : members) add(key, value);
  }

  /// A key needs no escapes.
  JsonObject& add(std::string_view key, const Json& value);
  JsonObject& add_text(std::string_view key, const JsonText& value);
  JsonObject& add_pairs(std::string_view key, const Alignment& pairs) { return add_text(key, pairs_text(pairs)); }
  JsonObject& add_pairs(std::string_view key, std::span<const WeightedPair> pairs, double least_weight = 0);

  JsonText text() const { return {text_ + '}'}; }
  std::string line() const { return text_ + "}\n"; }
  /// As a line, with a list last. `entries` writes the list's text, so that one of any length streams.
  void write_with_list(std::string_view key, const Sink& sink, const std::function<void()>& entries) const;

 private:
  std::string begun(std::string_view key) const;

  std::string text_ = "{";
};

/// The keys that begin every pairwise object.
JsonObject pair_json(const PairView& view);
/// Those, the counts and the core.
JsonObject maximal_set_json(const PairView& view, const MaximalSet& set);
/// An entry of "alignments".
JsonObject alignment_json(const PairView& view, const Alignment& alignment);

/// Writes `object` with "alignments" last, up to the view's cap; `extra` may add to each entry.
void write_with_alignments(const JsonObject& object, const PairView& view, const AlignmentList& list, const Sink& sink,
                           const std::function<void(JsonObject&, std::size_t class_index)>& extra);

}  // namespace robustalign::report
