#include <robustalign/report/json.hpp>

#include <algorithm>
#include <array>

namespace robustalign::report {
namespace {

JsonObject distance_json(double estimate, PamRange interval) {
  return {{"estimate", Json::decimal(estimate)},
          {"interval", JsonList::of(std::array{interval.low, interval.high}, Json::decimal)}};
}

JsonObject segment_json(const Segment& segment) {
  return {{"a", JsonList{segment.first.i + 1, segment.end.i}},
          {"b", JsonList{segment.first.j + 1, segment.end.j}},
          {"strand", segment.inverted ? "-" : "+"},
          {"related", segment.related()},
          {"log_odds", segment.log_odds},
          {"identity", segment.identity}};
}

void add_evidence(const jobs::Verdict& verdict, JsonObject& json) {
  if (verdict.related_by_letters) json.add("related_by_sequence", *verdict.related_by_letters);
  if (verdict.used_homologs()) json.add("relatives_a", verdict.relatives[0]).add("relatives_b", verdict.relatives[1]);
  if (const std::optional<Superposition>& fit = verdict.superposition) {
    json.add("superposition", JsonObject{{"pairs", fit->pairs},
                                         {"rmsd", fit->rmsd},
                                         {"tm_score_a", fit->tm_score_a},
                                         {"tm_score_b", fit->tm_score_b}});
  }
}

}  // namespace

Json to_json(const Settings& settings) {
  JsonObject json;
  for (const auto& [key, value, text] : settings) {
    if (const auto* const word = std::get_if<std::string>(&value)) json.add(key, *word);
    if (const auto* const number = std::get_if<double>(&value)) json.add(key, Json::decimal(*number));
    if (const auto* const numbers = std::get_if<std::vector<double>>(&value))
      json.add(key, JsonList::of(*numbers, Json::decimal));
    if (const auto* const words = std::get_if<std::vector<std::string>>(&value)) json.add(key, JsonList::of(*words));
  }
  return json;
}

Json to_json(const DistanceEstimate& estimate) {
  const auto point_json = [](DistanceEstimate::Point point) {
    return JsonList{Json::decimal(point.distance), Json::decimal(point.log_likelihood)};
  };
  return distance_json(estimate.distance, estimate.interval)
      .add("log_likelihood", JsonList::of(estimate.curve, point_json));
}

Json to_json(std::span<const PositionSummary> positions) {
  const auto list_of = [&](double PositionSummary::*field) {
    std::vector<double> numbers(positions.size());
    std::ranges::transform(positions, numbers.begin(), field);
    return JsonList::of_numbers(numbers);
  };
  return JsonObject{{"gap", list_of(&PositionSummary::gap)}, {"entropy", list_of(&PositionSummary::entropy)}};
}

JsonObject pair_json(const PairView& view) {
  JsonObject json{{"name_a", view.a.name},
                  {"name_b", view.b.name},
                  {"length_a", view.a.residues.size()},
                  {"length_b", view.b.residues.size()},
                  {"settings", to_json(view.settings)}};
  if (view.strand) json.add("strand", std::string(1, *view.strand));
  if (view.offset) json.add("offset", *view.offset);
  if (const jobs::Verdict* const verdict = view.verdict()) {
    json.add("related", verdict->related);
    if (verdict->identity) json.add("identity", *verdict->identity);
    if (const auto found = verdict->distance) json.add("pam", distance_json(found->distance, found->interval));
    json.add("coverage_a", verdict->coverage(true)).add("coverage_b", verdict->coverage(false));
    json.add("segments", JsonList::of(verdict->segments, segment_json));
    add_evidence(*verdict, json);
  }
  for (const auto& [key, chain] : {std::pair("numbers_a", view.chains[0]), {"numbers_b", view.chains[1]}}) {
    if (chain == nullptr || chain->numbers.empty()) continue;
    json.add(key, JsonList::of(chain->numbers,
                               [](const std::string& number) { return number.empty() ? Json() : Json(number); }));
  }
  if (!view.notes().empty()) json.add("notes", JsonList::of(view.judgement->notes));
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
        entry.add("confidence", JsonList::of_numbers(view.column_weights(*next, view.confidences())));
      extra(entry, next.class_index());
      sink((listed++ > 0 ? "," : "") + entry.text());
    }
  });
}

}  // namespace robustalign::report
