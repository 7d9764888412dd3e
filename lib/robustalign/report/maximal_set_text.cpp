#include <robustalign/report/blocks.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/set_words.hpp>
#include <robustalign/report/verdict_report.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::report {
namespace {

std::string_view always(const MaximalSet& set) {
  return doubts_more_than_distance(set) ? "under every scoring" : "at every distance";
}

std::string definition_of(const MaximalSet& set) {
  const std::string_view scoring = doubts_more_than_distance(set) ? "under some scoring" : "at some distance";
  switch (set.criterion()) {
    case Criterion::e_admissible:
      return fmt::format("it has the best score {}", scoring);
    case Criterion::maximin:
      return "no other has a higher lowest score";
    case Criterion::maximax:
      return "no other has a higher highest score";
    case Criterion::minimax_regret:
      return "no other stays closer to the best score at its worst";
    default:
      return fmt::format("no other scores more {}", always(set));
  }
}

/// As a count where it can be, since a percentage reads as a probability.
std::string share_text(double share, const MaximalSet& set) {
  constexpr std::size_t kMostDigits = 6;
  if (set.count().size() > kMostDigits)
    return fmt::format("in {:.3g}% of the {} alignments, by count", 100 * share, kind_of(set));
  return fmt::format("in {:.0f} of the {} {} alignments", share * std::stod(set.count()), set.count(), kind_of(set));
}

std::string core_sentence(const MaximalSet& set) {
  const std::string pairs = counted(set.core().size(), "pair of residues", "pairs of residues");
  if (!set.undecided().empty()) {
    return fmt::format("The core is the pairs that all of them share: {} proved, and {} more undecided.", pairs,
                       set.undecided().size());
  }
  if (set.core().empty()) return "No pair of residues is in all of them, so the core is empty.";
  if (set.complete() && set.count() == "1") return fmt::format("It has {}: the core.", pairs);
  return fmt::format("All of them share {}{}: the core.", set.complete() ? "" : "exactly ", pairs);
}

std::string where_optimal(const std::vector<PamRange>& ranges, std::span<const Win> wins, const MaximalSet& set) {
  if (ranges.empty() && set.criterion() == Criterion::e_admissible)
    return "optimal only between the corners of the set, or at a single distance";
  if (ranges.empty()) {
    return fmt::format("a compromise: never the best, but no single rival is better {}", always(set));
  }
  const std::string best = set.complete() ? "optimal" : "the best found";
  return best + (doubts_more_than_distance(set) ? " under " + describe(wins, set) : " at PAM " + describe(ranges));
}

std::string what_decides(const RegionCauses& causes) {
  std::vector<std::string> names = names_of(causes);
  if (names.empty()) return "";
  std::ranges::replace(names, std::string("gaps"), std::string("gap penalties"));
  const std::string last = names.back();
  names.pop_back();
  return ", decided by the " + (names.empty() ? "" : detail::join(names, ", the ") + " and the ") + last;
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
    const bool undecided = in_a && in_b && std::ranges::binary_search(set.undecided(), at);
    marks += core ? '=' : undecided ? '~' : !uncertain ? ' ' : number.empty() ? '?' : number[0];
    if (uncertain && !undecided) number.erase(0, 1);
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

std::string region_text(const PairView& view, const UncertainRegion& region, std::size_t number,
                        const MaximalSet& set) {
  const RegionCauses causes = set.causes(region);
  std::string text = fmt::format(
      "\nRegion {}: residues {} against {}{}\n", number, view.numbers(true, region.first.i, region.end.i),
      view.numbers(false, region.first.j, region.end.j), doubts_more_than_distance(set) ? what_decides(causes) : "");
  constexpr std::size_t kMostOfASet = 6;
  const std::size_t shown =
      doubts_more_than_distance(set) ? std::min(kMostOfASet, causes.wins.size()) : causes.wins.size();
  for (std::size_t k = 0; k < shown; ++k) {
    const Alternative& way = region.alternatives[k];
    text += "  " + where_optimal(way.optimal, causes.wins[k], set);
    text += set.complete() ? " (" + share_text(way.share, set) + ")\n" : "\n";
    text += to_text(view, alternative_blocks(view, region, way.pairs));
  }
  if (region.more || shown < causes.wins.size()) text += set.complete() ? "  and more\n" : "  and perhaps more\n";
  return text;
}

std::string alignment_text(const PairView& view, const Alignment& alignment, const jobs::AlignJob::Result& result,
                           const std::vector<UncertainRegion>& regions) {
  Blocks blocks = marked_blocks(view, alignment, result.set, regions);
  if (view.verdict() != nullptr) {
    const std::string& marks =
        blocks.tracks.emplace_back(confidence_track(view, alignment, view.confidences(), "confidence")).marks;
    for (std::size_t k = 0; k < marks.size(); ++k) blocks.doubtful[k] = blocks.doubtful[k] || is_doubtful(marks[k]);
  }
  if (result.probabilities)
    blocks.tracks.push_back(confidence_track(view, alignment, result.probabilities->average.pairs));
  return to_text(view, blocks);
}

std::string legend(const PairView& view, const jobs::AlignJob::Result& result) {
  std::string text(kMatchKey);
  text += fmt::format("core: = marks the core{}.{}\n",
                      result.likeliest ? "" : "; a number and ? mark a region with alternatives, listed below",
                      result.set.undecided().empty() ? "" : " ~ is undecided.");
  if (view.verdict() != nullptr)
    text += "confidence: the probability that the pair is right, in tenths; * is 0.95 or more.\n";
  if (result.probabilities) text += "p: its probability under this scoring, which takes the two to be related.\n";
  return text;
}

}  // namespace

std::string maximal_set_outcome(const MaximalSet& set) {
  std::string text;
  if (!set.complete())
    text += "INCOMPLETE: a limit was reached, and --max-work raises it. Only what is proved follows.\nAt least ";
  const std::string noun = fmt::format("{} alignment", kind_of(set));
  text += fmt::format("{}. An alignment is {} if {}.\n", counted(set.count(), noun, noun + 's'), kind_of(set),
                      definition_of(set));
  if (set.count() != std::to_string(set.class_count())) {
    text += fmt::format("They form {}; the alignments of a class tie {}.\n",
                        counted(set.class_count(), "class", "classes"), always(set));
  }
  return text + core_sentence(set) + '\n';
}

std::string maximal_set_text(const PairView& view, const jobs::AlignJob::Result& result, bool summary) {
  const MaximalSet& set = result.set;
  std::string text = opening_text(view, &set.core()) + '\n' + maximal_set_outcome(set);
  if (summary || set.class_count() == 0) return text + '\n';
  if (result.likeliest) {
    return fmt::format("{}{}\n{}\n{}\n", text, kLikeliestShown, alignment_text(view, *result.likeliest, result, {}),
                       legend(view, result));
  }

  const std::vector<UncertainRegion> regions = set.uncertain_regions();
  const AlignmentList list = set.alignments();
  std::size_t shown = 0;
  for (auto next = list.begin(); shown < view.max_alignments && next != AlignmentList::end(); ++next) {
    const AlignmentClass& kind = set.classes()[next.class_index()];
    if (shown++ > 0)
      text += fmt::format("\nAlignment {}, {}", shown, where_optimal(kind.optimal, set.wins(next.class_index()), set));
    if (set.complete() && kind.regret > 0) {
      text += fmt::format("{} never more than {:.2f} below the best score.",
                          shown == 1 ? "The safest of them is shown first: it is" : "; it is", kind.regret);
    }
    text += (text.ends_with('\n') ? "\n" : "\n\n") + alignment_text(view, *next, result, regions);
  }
  if (shown > 0) text += '\n' + legend(view, result);
  for (std::size_t k = 0; k < regions.size(); ++k) text += region_text(view, regions[k], k + 1, set);
  return text + '\n';
}

}  // namespace robustalign::report
