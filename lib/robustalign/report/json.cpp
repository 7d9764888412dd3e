#include <robustalign/report/json.hpp>

#include <fmt/format.h>

#include <algorithm>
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

/// With a point, so that every reader takes it as a fraction.
void append_fraction(std::string& text, double number) {
  if (number == 0 || number == 1 || !std::isfinite(number)) {
    text += number == 0 ? "0.0" : number == 1 ? "1.0" : "null";
    return;
  }
  const std::size_t start = text.size();
  append_number(text, number);
  if (number == std::floor(number) && text.find('e', start) == std::string::npos) text += ".0";
}

bool needs_no_escape(char letter) {
  return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
}

/// The next entry of a list, up to its second position.
void begin_entry(std::string& text, ResiduePair pair) {
  std::array<char, 32> made{',', '['};
  char* end = std::to_chars(made.data() + 2, made.data() + 14, pair.i + 1).ptr;
  *end++ = ',';
  end = std::to_chars(end, made.data() + made.size(), pair.j + 1).ptr;
  const char* const first = made.data() + (text.back() == '[' ? 1 : 0);
  text.append(first, end - first);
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

JsonText number_text(double number) {
  JsonText made;
  append_fraction(made.text, number);
  return made;
}

JsonText numbers_text(std::span<const double> numbers) {
  std::string text = "[";
  text.reserve(22 * numbers.size());
  for (const double number : numbers) append_fraction(text += text.size() > 1 ? "," : "", number);
  return {std::move(text += ']')};
}

JsonText pairs_text(std::span<const ResiduePair> pairs) {
  std::string text = "[";
  text.reserve(12 * pairs.size());
  for (const ResiduePair pair : pairs) {
    begin_entry(text, pair);
    text += ']';
  }
  return {std::move(text += ']')};
}

JsonText positions_text(std::span<const PositionSummary> positions) {
  JsonObject object;
  std::vector<double> numbers(positions.size());
  std::ranges::transform(positions, numbers.begin(), &PositionSummary::gap);
  object.add_text("gap", numbers_text(numbers));
  std::ranges::transform(positions, numbers.begin(), &PositionSummary::entropy);
  return object.add_text("entropy", numbers_text(numbers)).text();
}

Json to_json(const DistanceEstimate& estimate) {
  Json curve = Json::array();
  for (const DistanceEstimate::Point point : estimate.curve)
    curve.emplace_back(Json::array_t{point.distance, point.log_likelihood});
  return {
      {"estimate", estimate.distance}, {"interval", to_json(estimate.interval)}, {"log_likelihood", std::move(curve)}};
}

std::string JsonObject::begun(std::string_view key) const {
  return std::string(text_.size() > 1 ? ",\"" : "\"").append(key).append("\":");
}

JsonObject& JsonObject::add(std::string_view key, const Json& value) {
  text_ += begun(key);
  // The library's writer takes longer to set up than these take to write.
  if (value.is_number_float()) {
    append_fraction(text_, value.get<double>());
  } else if (value.is_number_unsigned()) {
    append_number(text_, value.get<std::uint64_t>());
  } else if (value.is_number()) {
    append_number(text_, value.get<std::int64_t>());
  } else if (value.is_string() && std::ranges::all_of(value.get_ref<const std::string&>(), needs_no_escape)) {
    ((text_ += '"') += value.get_ref<const std::string&>()) += '"';
  } else {
    text_ += dump(value);
  }
  return *this;
}

JsonObject& JsonObject::add_text(std::string_view key, const JsonText& value) {
  (text_ += begun(key)) += value.text;
  return *this;
}

JsonObject& JsonObject::add_pairs(std::string_view key, std::span<const WeightedPair> pairs, double least_weight) {
  text_ += begun(key) + '[';
  for (const WeightedPair& pair : pairs) {
    if (pair.weight < least_weight) continue;
    begin_entry(text_, pair.pair());
    append_fraction(text_ += ',', pair.weight);
    text_ += ']';
  }
  text_ += ']';
  return *this;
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

JsonObject alignment_json(const PairView& view, const Alignment& alignment) {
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
                           const std::function<void(JsonObject&, std::size_t class_index)>& extra) {
  object.write_with_list("alignments", sink, [&] {
    std::size_t listed = 0;
    for (auto next = list.begin(); listed < view.max_alignments && next != AlignmentList::end(); ++next) {
      JsonObject entry = alignment_json(view, *next);
      if (view.verdict() != nullptr)
        entry.add_text("confidence", numbers_text(view.column_weights(*next, view.confidences())));
      extra(entry, next.class_index());
      sink((listed++ > 0 ? "," : "") + entry.text().text);
    }
  });
}

}  // namespace robustalign::report
