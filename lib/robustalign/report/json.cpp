#include <robustalign/report/json.hpp>

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>

namespace robustalign::report {
namespace {

template <class Number>
void append_number(std::string& text, Number number) {
  std::array<char, 32> digits;
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr - digits.data());
}

/// The next entry of a list, up to its second position.
void begin_entry(std::string& text, ResiduePair pair) {
  text += text.back() == '[' ? "[" : ",[";
  append_number(text, pair.i + 1);
  append_number(text += ',', pair.j + 1);
}

}  // namespace

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json to_json(const Settings& settings) {
  Json json = Json::object();
  for (const Setting& setting : settings)
    std::visit([&](const auto& value) { json[setting.key] = value; }, setting.value);
  return json;
}

Json to_json(const Alignment& pairs) {
  Json json = Json::array();
  for (const ResiduePair pair : pairs) json.emplace_back(Json::array_t{pair.i + 1, pair.j + 1});
  return json;
}

Json to_json(std::span<const PositionSummary> positions) {
  Json gaps = Json::array();
  Json entropies = Json::array();
  for (const PositionSummary position : positions) {
    gaps.push_back(position.gap);
    entropies.push_back(position.entropy);
  }
  return {{"gap", std::move(gaps)}, {"entropy", std::move(entropies)}};
}

Json to_json(const DistanceEstimate& estimate) {
  Json curve = Json::array();
  for (const DistanceEstimate::Point point : estimate.curve)
    curve.emplace_back(Json::array_t{point.distance, point.log_likelihood});
  return {
      {"estimate", estimate.distance}, {"interval", to_json(estimate.interval)}, {"log_likelihood", std::move(curve)}};
}

std::string JsonObject::begun(std::string_view key) const {
  return fmt::format("{}\"{}\":", text_.size() > 1 ? "," : "", key);
}

void JsonObject::add(std::string_view key, const Json& value) {
  text_ += begun(key) + dump(value);
}

void JsonObject::add_pairs(std::string_view key, const Alignment& pairs) {
  text_ += begun(key) + '[';
  for (const ResiduePair pair : pairs) {
    begin_entry(text_, pair);
    text_ += ']';
  }
  text_ += ']';
}

void JsonObject::add_pairs(std::string_view key, std::span<const WeightedPair> pairs, double least_weight) {
  text_ += begun(key) + '[';
  for (const WeightedPair& pair : pairs) {
    if (pair.weight < least_weight) continue;
    begin_entry(text_, pair.pair());
    append_number(text_ += ',', pair.weight);
    text_ += pair.weight == std::floor(pair.weight) ? ".0]" : "]";  // so that every reader takes it as a fraction
  }
  text_ += ']';
}

void JsonObject::write_with_list(std::string_view key, const Sink& sink, const std::function<void()>& entries) const {
  sink(text_);
  sink(begun(key) + '[');
  entries();
  sink("]}\n");
}

JsonObject pair_json(const PairView& view) {
  JsonObject json{{"name_a", view.a.name},
                  {"name_b", view.b.name},
                  {"length_a", view.a.residues.size()},
                  {"length_b", view.b.residues.size()},
                  {"settings", to_json(view.settings)}};
  if (view.strand) json.add("strand", std::string(1, *view.strand));
  if (const jobs::Verdict* const verdict = view.verdict()) {
    json.add("related", verdict->related);
    if (verdict->identity) json.add("identity", *verdict->identity);
    if (const auto found = verdict->distance)
      json.add("pam", {{"estimate", found->distance}, {"interval", to_json(found->interval)}});
  }
  if (!view.notes().empty()) json.add("notes", view.judgement->notes);
  return json;
}

Json alignment_json(const PairView& view, const Alignment& alignment) {
  const GappedRows rows = view.rows(alignment);
  const ResiduePair start = view.start(alignment);
  return {{"a", rows.a},
          {"b", rows.b},
          {"start_a", start.i + 1},
          {"start_b", start.j + 1},
          {"cigar", cigar(rows)},
          {"identity", identity(rows, view.alphabet())}};
}

void write_with_alignments(const JsonObject& object, const PairView& view, const AlignmentList& list, const Sink& sink,
                           const std::function<void(Json&, std::size_t class_index)>& extra) {
  object.write_with_list("alignments", sink, [&] {
    std::size_t listed = 0;
    for (auto next = list.begin(); listed < view.max_alignments && next != AlignmentList::end(); ++next) {
      Json entry = alignment_json(view, *next);
      if (view.verdict() != nullptr) entry["confidence"] = view.column_weights(*next, view.confidences());
      extra(entry, next.class_index());
      sink((listed++ > 0 ? "," : "") + dump(entry));
    }
  });
}

}  // namespace robustalign::report
