#include <robustalign/report/figures.hpp>
#include <robustalign/report/json.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/set_words.hpp>
#include <robustalign/report/verdict_report.hpp>

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace robustalign::report {
namespace {

bool has_distance(const MaximalSet& set) {
  return set.corners()[0].model() != nullptr;
}

JsonText range_text(PamRange range) {
  return numbers_text(std::array{range.low, range.high});
}

JsonText wins_text(std::span<const Win> wins, const MaximalSet& set) {
  return list_text(wins, [&](const Win& win) {
    JsonObject json{{"scoring", win.corner + 1}};
    if (set.corners()[win.corner].model() != nullptr) json.add_text("pam", range_text(win.range));
    return json.text();
  });
}

JsonText scorings_text(const MaximalSet& set) {
  return list_text(set.corners(), [](const SetCorner& corner) {
    JsonObject json{{corner.model() != nullptr ? "model" : "matrix", corner.name}};
    if (corner.kappa) json.add("kappa", *corner.kappa);
    json.add("gap_open", corner.gaps.open ? Json(corner.gaps.open->value) : Json());
    return json.add("gap_extend", corner.gaps.at(Pam{1}).extend).text();
  });
}

/// The classes of the listed alignments, and every class that is optimal somewhere.
JsonText classes_text(const MaximalSet& set, std::size_t listed) {
  constexpr int kIntervals = 8;
  const PamRange range = set.range();
  std::vector<double> distances;
  for (int k = 0; k <= (range.low < range.high ? kIntervals : 0); ++k)
    distances.push_back(std::lerp(range.low, range.high, 1.0 * k / kIntervals));
  return list_text(set.classes(), [&](const AlignmentClass& kind) {
    const std::size_t k = &kind - set.classes().data();
    if (k >= listed && kind.optimal.empty()) return JsonText{};
    JsonObject json{{"class", k + 1}, {"count", kind.count}, {"regret", kind.regret}};
    json.add_text("optimal", list_text(kind.optimal, range_text));
    if (doubts_more_than_distance(set)) json.add_text("wins", wins_text(set.wins(k), set));
    const auto point = [&](double distance) { return numbers_text(std::array{distance, set.score(k, Pam{distance})}); };
    return json.add_text("scores", list_text(distances, point)).text();
  });
}

JsonText regions_text(const MaximalSet& set) {
  return list_text(set.uncertain_regions(), [&](const UncertainRegion& region) {
    const RegionCauses causes = doubts_more_than_distance(set) ? set.causes(region) : RegionCauses{};
    JsonObject json;
    json.add_text("a", {fmt::format("[{},{}]", region.first.i + 1, region.end.i)});
    json.add_text("b", {fmt::format("[{},{}]", region.first.j + 1, region.end.j)});
    if (doubts_more_than_distance(set)) json.add("decided_by", names_of(causes));
    const auto way_text = [&](const Alternative& way) {
      JsonObject entry;
      entry.add_pairs("pairs", way.pairs).add("share", set.complete() ? Json(way.share) : Json());
      entry.add_text("optimal", list_text(way.optimal, range_text));
      if (!causes.wins.empty()) entry.add_text("wins", wins_text(causes.wins[&way - region.alternatives.data()], set));
      return entry.text();
    };
    json.add_text("alternatives", list_text(region.alternatives, way_text));
    return json.add_text("more", {region.more ? "true" : "false"}).text();
  });
}

void write_json(const PairView& view, const jobs::AlignJob::Result& result, bool summary, const Sink& sink) {
  const MaximalSet& set = result.set;
  JsonObject json = maximal_set_json(view, set);
  if (summary) return sink(json.line());
  if (doubts_more_than_distance(set)) json.add_text("scorings", scorings_text(set));
  if (set.complete()) {  // these speak of the whole set
    json.add_pairs("shares", set.shares());
    json.add_text("breakpoints", numbers_text(set.breakpoints()));
    json.add_text("class_details", classes_text(set, view.max_alignments));
  }
  if (set.complete() || doubts_more_than_distance(set)) json.add_text("regions", regions_text(set));
  if (result.probabilities) {
    json.add_pairs("pairs", result.probabilities->average.pairs, 0.01);
    if (has_distance(set)) json.add("distance", to_json(result.probabilities->estimate));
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
  json.add_pairs("core", set.core());
  json.add_pairs("undecided", set.undecided());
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
