#include <robustalign/report/json.hpp>

namespace robustalign::report {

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

Json to_json(std::span<const WeightedPair> pairs, double least_weight) {
  Json json = Json::array();
  for (const WeightedPair& pair : pairs) {
    if (pair.weight >= least_weight) json.emplace_back(Json::array_t{pair.i + 1, pair.j + 1, pair.weight});
  }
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

Json pair_json(const PairView& view) {
  return {{"name_a", view.a.name},
          {"name_b", view.b.name},
          {"length_a", view.a.residues.size()},
          {"length_b", view.b.residues.size()},
          {"settings", to_json(view.settings)}};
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

void write_with_alignments(const Json& object, const Sink& sink, const std::function<void()>& entries) {
  std::string head = dump(object);
  head.back() = ',';
  sink(head + "\"alignments\":[");
  entries();
  sink("]}\n");
}

void write_with_alignments(const Json& object, const PairView& view, const AlignmentList& list, const Sink& sink,
                           const std::function<void(Json&, std::size_t class_index)>& extra) {
  write_with_alignments(object, sink, [&] {
    std::size_t listed = 0;
    for (auto next = list.begin(); listed < view.max_alignments && next != AlignmentList::end(); ++next) {
      Json entry = alignment_json(view, *next);
      extra(entry, next.class_index());
      sink((listed++ > 0 ? "," : "") + dump(entry));
    }
  });
}

}  // namespace robustalign::report
