#include <robustalign/report/blocks.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/verdict_report.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace robustalign::report {
namespace {

std::string where_optimal(const std::vector<PamRange>& ranges, bool complete) {
  if (!complete) return "optimal at some distance";
  if (ranges.empty()) return "optimal nowhere, but beaten by no single rival";
  std::vector<std::string> parts;
  parts.reserve(ranges.size());
  for (const PamRange range : ranges) {
    parts.push_back(range.low == range.high ? fmt::format("{:.4g}", range.low)
                                            : fmt::format("{:.4g} to {:.4g}", range.low, range.high));
  }
  return "optimal at PAM " + detail::join(parts, " and ");
}

/// '=' under the core, and '?' under an uncertain region, which begins with its number.
Blocks marked_blocks(const PairView& view, const Alignment& alignment, const MaximalSet& set,
                     const std::vector<UncertainRegion>& regions) {
  Blocks blocks{view.rows(alignment), view.start(alignment), {{"core"}}};
  std::string& marks = blocks.tracks[0].marks;
  ResiduePair at = blocks.start;
  std::size_t region = 0;
  std::string number = "1";
  for (std::size_t column = 0; column < blocks.rows.a.size(); ++column) {
    const bool in_a = blocks.rows.a[column] != '-';
    const bool in_b = blocks.rows.b[column] != '-';
    const bool core = in_a && in_b && std::ranges::binary_search(set.core(), at);
    if (core && region < regions.size() && at == regions[region].end) number = std::to_string(++region + 1);
    const bool uncertain =
        !core && region < regions.size() && at.i >= regions[region].first.i && at.j >= regions[region].first.j;
    marks += core ? '=' : !uncertain ? ' ' : number.empty() ? '?' : number[0];
    if (uncertain) number.erase(0, 1);
    blocks.doubtful.push_back(uncertain);
    at = {at.i + (in_a ? 1 : 0), at.j + (in_b ? 1 : 0)};
  }
  return blocks;
}

Blocks alternative_blocks(const PairView& view, const UncertainRegion& region, Alignment pairs) {
  const bool has_before = region.first.i > 0;
  const bool has_after = region.end.i < std::ssize(view.a.residues);
  // A core pair on either side puts the gaps where the whole alignment has them, and is then cut off.
  if (has_before) pairs.insert(pairs.begin(), {region.first.i - 1, region.first.j - 1});
  if (has_after) pairs.push_back(region.end);
  const ResiduePair from = has_before ? pairs.front() : ResiduePair{};
  const ResiduePair start = has_before ? region.first : view.start(pairs);
  for (ResiduePair& pair : pairs) pair = {pair.i - from.i, pair.j - from.j};
  GappedRows rows =
      gapped_rows(pairs, std::string_view(view.a.residues).substr(from.i, region.end.i + 1 - from.i),
                  std::string_view(view.b.residues).substr(from.j, region.end.j + 1 - from.j), view.scoring.mode);
  for (std::string* row : {&rows.a, &rows.b}) {
    if (has_after) row->pop_back();
    if (has_before) row->erase(0, 1);
  }
  return {std::move(rows), start, {}, {}, false, 4};
}

std::string region_text(const PairView& view, const UncertainRegion& region, std::size_t number, bool complete) {
  std::string text = fmt::format("\nRegion {}: residues {}-{} against {}-{}\n", number, region.first.i + 1,
                                 region.end.i, region.first.j + 1, region.end.j);
  for (const Alternative& way : region.alternatives) {
    text += "  " + where_optimal(way.optimal, complete);
    text += complete ? fmt::format(" ({:.3g}% of the set)\n", 100 * way.share) : "\n";
    text += to_text(view, alternative_blocks(view, region, way.pairs));
  }
  if (region.more) text += complete ? "  and more\n" : "  the limit left this region open\n";
  return text;
}

std::string legend(const PairView& view, bool with_probabilities) {
  std::string text(kMatchKey);
  text += "core: = is the same at every distance of the range; ? changes with it, in the region of that number.\n";
  if (view.verdict() != nullptr)
    text += "confidence: the probability that the pair is right, in tenths; * is 0.95 or more.\n";
  if (with_probabilities) text += "p: its probability under this scoring, which takes the two to be related.\n";
  return text;
}

}  // namespace

std::string maximal_set_outcome(const MaximalSet& set) {
  std::string text;
  if (!set.complete())
    text += "INCOMPLETE: a limit was reached, and --no-limits lifts it. Only what is proved follows.\nAt least ";
  text += fmt::format("{} in {}. ", counted(set.count(), "maximal alignment", "maximal alignments"),
                      counted(std::to_string(set.class_count()), "class", "classes"));
  text += fmt::format("{}{} not depend on the distance: the core.\n", set.complete() ? "" : "At least ",
                      counted(std::to_string(set.core().size()), "pair does", "pairs do"));
  return text;
}

std::string maximal_set_text(const PairView& view, const jobs::AlignJob::Result& result, bool summary) {
  const MaximalSet& set = result.set;
  std::string text = opening_text(view, &set.core()) + '\n' + maximal_set_outcome(set);
  if (summary || set.class_count() == 0) return text + '\n';

  const std::vector<UncertainRegion> regions = set.uncertain_regions();
  const AlignmentList list = set.alignments();
  std::size_t shown = 0;
  for (auto next = list.begin(); shown < view.max_alignments && next != AlignmentList::end(); ++next) {
    const AlignmentClass& kind = set.classes()[next.class_index()];
    if (shown++ > 0) text += fmt::format("\nAlignment {}, {}", shown, where_optimal(kind.optimal, set.complete()));
    if (set.complete() && kind.regret > 0) {
      text += fmt::format("{} never more than {:.2f} below the best score.",
                          shown == 1 ? "The alignment of least regret is" : ", is", kind.regret);
    }
    Blocks blocks = marked_blocks(view, *next, set, regions);
    if (view.verdict() != nullptr) {
      const std::string& marks =
          blocks.tracks.emplace_back(Track{"confidence", confidence_track(view, *next, view.confidences()).marks})
              .marks;
      for (std::size_t k = 0; k < marks.size(); ++k) blocks.doubtful[k] = blocks.doubtful[k] || is_doubtful(marks[k]);
    }
    if (result.probabilities)
      blocks.tracks.push_back(confidence_track(view, *next, result.probabilities->average.pairs));
    text += (text.ends_with('\n') ? "\n" : "\n\n") + to_text(view, blocks);
  }
  if (shown > 0) text += '\n' + legend(view, result.probabilities.has_value());
  for (std::size_t k = 0; k < regions.size(); ++k) text += region_text(view, regions[k], k + 1, set.complete());
  return text + '\n';
}

}  // namespace robustalign::report
