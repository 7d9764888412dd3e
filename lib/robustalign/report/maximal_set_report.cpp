#include <robustalign/report/figures.hpp>
#include <robustalign/report/json.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/set_words.hpp>
#include <robustalign/report/verdict_report.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign::report {
namespace {

bool has_distance(const MaximalSet& set) {
  return set.corners()[0].model() != nullptr;
}

Json range_json(PamRange range) {
  return JsonList{range.low, range.high};
}

Json wins_json(std::span<const Win> wins, const MaximalSet& set) {
  return JsonList::of(wins, [&](const Win& win) {
    JsonObject json{{"scoring", win.corner + 1}};
    if (set.corners()[win.corner].model() != nullptr) json.add("pam", range_json(win.range));
    return json;
  });
}

Json scorings_json(const MaximalSet& set) {
  return JsonList::of(set.corners(), [](const SetCorner& corner) {
    JsonObject json{{corner.model() != nullptr ? "model" : "matrix", corner.name}};
    if (corner.kappa) json.add("kappa", *corner.kappa);
    json.add("gap_open", corner.gaps.open ? Json(corner.gaps.open->value) : Json());
    return json.add("gap_extend", corner.gaps.at(Pam{1}).extend);
  });
}

/// The classes of the listed alignments, and every class that is optimal somewhere.
Json classes_json(const MaximalSet& set, std::size_t listed) {
  constexpr int kIntervals = 8;
  const PamRange range = set.range();
  std::vector<double> distances;
  for (int k = 0; k <= (range.low < range.high ? kIntervals : 0); ++k)
    distances.push_back(std::lerp(range.low, range.high, 1.0 * k / kIntervals));
  JsonList list;
  for (std::size_t k = 0; k < set.classes().size(); ++k) {
    const AlignmentClass& kind = set.classes()[k];
    if (k >= listed && kind.optimal.empty()) continue;
    JsonObject json{{"class", k + 1}, {"count", kind.count}, {"regret", kind.regret}};
    json.add("optimal", JsonList::of(kind.optimal, range_json));
    if (doubts_more_than_distance(set)) json.add("wins", wins_json(set.wins(k), set));
    const auto point = [&](double distance) { return JsonList{distance, set.score(k, Pam{distance})}; };
    list.add(json.add("scores", JsonList::of(distances, point)));
  }
  return list;
}

Json regions_json(const MaximalSet& set) {
  return JsonList::of(set.uncertain_regions(), [&](const UncertainRegion& region) {
    const RegionCauses causes = doubts_more_than_distance(set) ? set.causes(region) : RegionCauses{};
    JsonObject json{{"a", JsonList{region.first.i + 1, region.end.i}},
                    {"b", JsonList{region.first.j + 1, region.end.j}}};
    if (doubts_more_than_distance(set)) json.add("decided_by", JsonList::of(names_of(causes)));
    const auto way_json = [&](const Alternative& way) {
      JsonObject entry;
      entry.add("pairs", JsonList::of_pairs(way.pairs)).add("share", set.complete() ? Json(way.share) : Json());
      entry.add("optimal", JsonList::of(way.optimal, range_json));
      if (!causes.wins.empty()) entry.add("wins", wins_json(causes.wins[&way - region.alternatives.data()], set));
      return entry;
    };
    json.add("alternatives", JsonList::of(region.alternatives, way_json));
    return json.add("more", region.more);
  });
}

void write_json(const PairView& view, const jobs::AlignJob::Result& result, bool summary, const Sink& sink) {
  const MaximalSet& set = result.set;
  JsonObject json = maximal_set_json(view, set);
  if (summary) return sink(json.line());
  if (doubts_more_than_distance(set)) json.add("scorings", scorings_json(set));
  if (set.complete()) {  // these speak of the whole set
    json.add("shares", JsonList::of_pairs(set.shares()));
    json.add("breakpoints", JsonList::of_numbers(set.breakpoints()));
    json.add("class_details", classes_json(set, view.max_alignments));
  }
  if (set.complete() || doubts_more_than_distance(set)) json.add("regions", regions_json(set));
  if (result.probabilities) {
    json.add("pairs", JsonList::of_pairs(result.probabilities->average.pairs, 0.01));
    if (has_distance(set)) json.add("distance", to_json(result.probabilities->estimate));
  }
  if (const std::optional<Alignment>& likeliest = result.likeliest) {
    json.add("likeliest",
             alignment_json(view, *likeliest)
                 .add("confidence", JsonList::of_numbers(view.column_weights(*likeliest, view.confidences()))));
  }
  write_with_alignments(json, view, set.alignments(), sink,
                        [](JsonObject& entry, std::size_t k) { entry.add("class", k + 1); });
}

std::string tsv_rows(const PairView& view, const jobs::AlignJob::Result& result, bool summary) {
  const MaximalSet& set = result.set;
  const std::string names = view.tsv_names();
  if (summary) {
    return fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}\n", names,
                       has_distance(set) ? fmt::format("{:g}\t{:g}", set.range().low, set.range().high) : "NA\tNA",
                       set.complete(), set.count(), set.class_count(), set.core().size(), set.undecided().size());
  }
  const auto cell = [](bool known, double value) { return known ? fmt::format("{:.6g}", value) : "NA"; };
  const jobs::Verdict* const verdict = view.verdict();
  const std::string related = verdict != nullptr ? cell(true, verdict->related) : "NA";
  std::string text;
  for (const WeightedPair& pair : set.shares()) {
    const bool core = std::ranges::binary_search(set.core(), pair.pair());
    text += fmt::format(
        "{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\n", names, pair.i + 1, pair.j + 1, view.a.residues[pair.i],
        view.b.residues[pair.j],
        std::ranges::binary_search(set.undecided(), pair.pair()) ? "NA"
        : core                                                   ? "true"
                                                                 : "false",
        cell(set.complete() || core, pair.weight),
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
  json.add("core", JsonList::of_pairs(set.core()));
  json.add("undecided", JsonList::of_pairs(set.undecided()));
  if (view.verdict() != nullptr) json.add("likely_core", likely_in(view, set.core()));
  return json;
}

std::string maximal_set_columns(bool summary) {
  return summary ? "name_a\tname_b\tpam_low\tpam_high\tcomplete\tcount\tclasses\tcore\tundecided"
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
      return sink(maximal_set_picture(view, result.set, result.likeliest));
    default:
      break;
  }
  if (result.likeliest) return sink(pair_file(view, *result.likeliest, "", view.confidences()));
  std::size_t listed = 0;
  for (const Alignment& alignment : result.set.alignments()) {
    if (listed++ == view.max_alignments) break;
    sink(pair_file(view, alignment, "",
                   result.probabilities ? result.probabilities->average.pairs : view.confidences()));
  }
}

}  // namespace robustalign::report
