#include <robustalign/report/figures.hpp>
#include <robustalign/report/json.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/verdict_report.hpp>

#include <fmt/core.h>

#include <cmath>

namespace robustalign::report {
namespace {

Json ranges_json(const std::vector<PamRange>& ranges) {
  Json json = Json::array();
  for (const PamRange range : ranges) json.push_back(to_json(range));
  return json;
}

/// The classes of the listed alignments, and every class that is optimal somewhere.
Json classes_json(const MaximalSet& set, std::size_t listed) {
  constexpr int kCurveSteps = 8;
  const PamRange range = set.range();
  Json json = Json::array();
  for (std::size_t k = 0; k < set.class_count(); ++k) {
    const AlignmentClass& kind = set.classes()[k];
    if (k >= listed && kind.optimal.empty()) continue;
    Json scores = Json::array();
    for (int step = 0; step <= (range.low < range.high ? kCurveSteps : 0); ++step) {
      const double distance = std::lerp(range.low, range.high, 1.0 * step / kCurveSteps);
      scores.emplace_back(Json::array_t{distance, set.score(k, Pam{distance})});
    }
    json.push_back({{"class", k + 1},
                    {"count", kind.count},
                    {"regret", kind.regret},
                    {"optimal", ranges_json(kind.optimal)},
                    {"scores", std::move(scores)}});
  }
  return json;
}

Json regions_json(const MaximalSet& set) {
  Json json = Json::array();
  for (const UncertainRegion& region : set.uncertain_regions()) {
    Json ways = Json::array();
    for (const Alternative& way : region.alternatives) {
      ways.push_back({{"pairs", to_json(way.pairs)},
                      {"share", set.complete() ? Json(way.share) : Json()},
                      {"optimal", ranges_json(way.optimal)}});
    }
    json.push_back({{"a", {region.first.i + 1, region.end.i}},
                    {"b", {region.first.j + 1, region.end.j}},
                    {"alternatives", std::move(ways)},
                    {"more", region.more}});
  }
  return json;
}

void write_json(const PairView& view, const jobs::AlignJob::Result& result, bool summary, const Sink& sink) {
  const MaximalSet& set = result.set;
  JsonObject json = maximal_set_json(view, set);
  if (summary) return sink(json.line());
  if (set.complete()) {  // these speak of the whole set
    json.add_pairs("shares", set.shares());
    json.add("breakpoints", set.breakpoints());
    json.add("class_details", classes_json(set, view.max_alignments));
    json.add("regions", regions_json(set));
  }
  if (result.probabilities) {
    json.add_pairs("pairs", result.probabilities->average.pairs, 0.01);
    json.add("distance", to_json(result.probabilities->estimate));
  }
  write_with_alignments(json, view, set.alignments(), sink, [](Json& entry, std::size_t k) { entry["class"] = k + 1; });
}

std::string tsv_rows(const PairView& view, const jobs::AlignJob::Result& result, bool summary) {
  const MaximalSet& set = result.set;
  const std::string names = view.tsv_names();
  if (summary) {
    return fmt::format("{}\t{:g}\t{:g}\t{}\t{}\t{}\t{}\n", names, set.range().low, set.range().high, set.complete(),
                       set.count(), set.class_count(), set.core().size());
  }
  const auto cell = [](bool known, double value) { return known ? fmt::format("{:.6g}", value) : "NA"; };
  const jobs::Verdict* const verdict = view.verdict();
  const std::string related = verdict != nullptr ? cell(true, verdict->related) : "NA";
  std::string text;
  for (const WeightedPair& pair : set.shares()) {
    const bool core = std::ranges::binary_search(set.core(), pair.pair());
    text += fmt::format(
        "{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\n", names, pair.i + 1, pair.j + 1, view.a.residues[pair.i],
        view.b.residues[pair.j], core, cell(set.complete() || core, pair.weight),
        result.probabilities ? cell(true, weight_of(result.probabilities->average.pairs, pair.pair())) : "NA",
        cell(verdict != nullptr, weight_of(view.confidences(), pair.pair())), related);
  }
  return text;
}

}  // namespace

JsonObject maximal_set_json(const PairView& view, const MaximalSet& set) {
  JsonObject json = pair_json(view);
  json.add("complete", set.complete());
  json.add("count", set.count());
  json.add("classes", set.class_count());
  json.add_pairs("core", set.core());
  if (view.verdict() != nullptr) json.add("likely_core", likely_in(view, set.core()));
  return json;
}

std::string maximal_set_columns(bool summary) {
  return summary ? "name_a\tname_b\tpam_low\tpam_high\tcomplete\tcount\tclasses\tcore"
                 : "name_a\tname_b\ti\tj\tresidue_a\tresidue_b\tcore\tshare\tprobability\tconfidence\trelated";
}

void write_maximal_set(const PairView& view, const jobs::AlignJob::Result& result, bool summary, const Sink& sink) {
  switch (view.format) {
    case Format::text:
      return sink(maximal_set_text(view, result, summary));
    case Format::json:
      return write_json(view, result, summary, sink);
    case Format::tsv:
      return sink(tsv_rows(view, result, summary));
    case Format::svg:
    case Format::html:
      return sink(maximal_set_picture(view, result.set));
    default:
      break;
  }
  std::size_t listed = 0;
  for (const Alignment& alignment : result.set.alignments()) {
    if (listed++ == view.max_alignments) break;
    sink(pair_file(view, alignment, "",
                   result.probabilities ? result.probabilities->average.pairs : view.confidences()));
  }
}

}  // namespace robustalign::report
