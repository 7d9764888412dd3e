#include <robustalign/report/verdict_report.hpp>

#include <robustalign/jobs/family/row_labels.hpp>
#include <robustalign/jobs/pair/tuning.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace robustalign::report {
namespace {

/// Two decimals, and never a certainty.
std::string probability_text(double probability) {
  if (probability > 0.99) return "over 0.99";
  return probability < 0.01 ? "under 0.01" : fmt::format("{:.2f}", probability);
}

/// Nothing if the names are too long for a sentence, or cannot tell the two apart.
std::optional<std::array<std::string, 2>> short_names(const PairView& view) {
  const std::string_view a = detail::identifier(view.a);
  const std::string_view b = detail::identifier(view.b);
  constexpr std::size_t kLongest = 30;
  if (a.empty() || b.empty() || a == b || std::max(a.size(), b.size()) > kLongest) return std::nullopt;
  return std::array{detail::printable(a), detail::printable(b)};
}

std::string both_names(const PairView& view) {
  const auto names = short_names(view);
  return names ? (*names)[0] + " and " + (*names)[1] : "the two sequences";
}

/// Never rounded to all or to nothing.
std::string percent_text(double share) {
  return fmt::format("{:.0f}%", share == 1 ? 100 : std::clamp(100 * share, 1.0, 99.0));
}

/// The stretches of one sequence that lie in no segment, and are long enough to name.
std::string uncovered_text(const PairView& view, bool of_a, const std::string& name) {
  std::vector<std::string> ranges;
  for (const auto [first, end] : view.verdict()->uncovered(of_a)) {
    if (end - first >= jobs::tuning::kNamedStretch[view.alphabet()]) ranges.push_back(view.numbers(of_a, first, end));
  }
  return ranges.empty() || view.verdict()->may_lack_segments
             ? ""
             : fmt::format("Nothing was found for residues {} of {}.\n", jobs::listed(ranges), name);
}

/// A picture draws the segments, and has them in its legend.
enum class SegmentList { shown, left_out };

std::string segments_text(const PairView& view, SegmentList list) {
  const jobs::Verdict& verdict = *view.verdict();
  if (verdict.segments.empty()) return "";
  const auto [a, b] = short_names(view).value_or(std::array<std::string, 2>{"the first", "the second"});
  const std::string covered = fmt::format("{} of {} and {} of {}", percent_text(verdict.coverage(true)), a,
                                          percent_text(verdict.coverage(false)), b);
  const auto stretches = [&](const Segment& segment) {
    return fmt::format("Residues {} and {}{}", view.numbers(true, segment.first.i, segment.end.i),
                       view.numbers(false, segment.first.j, segment.end.j),
                       segment.inverted ? " (on the other strand)" : "");
  };
  if (verdict.segments.size() == 1) return fmt::format("{} correspond: {}.\n", stretches(verdict.segments[0]), covered);
  std::string text = fmt::format("{} segments correspond, and cover {}.\n", verdict.segments.size(), covered);
  if (list == SegmentList::left_out) return text;
  for (const Segment& segment : verdict.segments) {
    const double digits = segment.log_odds / std::numbers::ln10;
    text +=
        fmt::format("  {}: {:.0f}% identical, at odds of {} to 1.\n", stretches(segment), 100 * segment.identity,
                    digits < 4 ? fmt::format("{:.0f}", std::exp(segment.log_odds)) : fmt::format("1e{:.0f}", digits));
  }
  return text + uncovered_text(view, true, a) + uncovered_text(view, false, b);
}

std::string similarity_text(const jobs::Verdict& verdict) {
  if (!verdict.identity) return "";
  const std::string_view part = verdict.segments.empty()       ? "That is too little to say which parts correspond. "
                                : verdict.segments.size() == 1 ? "There, "
                                                               : "In the longest segment, ";
  std::string text = fmt::format("{}{:.0f}% of the aligned residues are identical.", part, 100 * *verdict.identity);
  if (const auto found = verdict.distance) {
    text += found->distance < kAnyDistance.low + 0.05
                ? " The distance is PAM 1 or less."
                : fmt::format(" The distance is about PAM {:.0f} (95% interval {:.0f} to {:.0f}).", found->distance,
                              found->interval.low, found->interval.high);
  }
  return text + '\n';
}

/// What the coordinates and the homologs showed.
std::string evidence_text(const PairView& view) {
  const jobs::Verdict& verdict = *view.verdict();
  if (!verdict.related_by_letters) return "";
  std::string text;
  if (*verdict.related_by_letters >= jobs::kLikely) {
    text += "The two sequences alone show that they are related.\n";
  } else if (verdict.related >= jobs::kLikely) {
    text += fmt::format("That rests on {}: the two sequences by themselves give {}.{}\n",
                        !verdict.used_coordinates ? "the homologs"
                        : verdict.used_homologs() ? "the fold and the homologs"
                                                  : "the fold alone",
                        probability_text(*verdict.related_by_letters),
                        verdict.used_coordinates ? " A shared fold is weaker evidence of common descent." : "");
  }
  const auto [a, b] = short_names(view).value_or(std::array<std::string, 2>{"the first", "the second"});
  if (verdict.used_homologs())
    text += fmt::format("The homologs were used: {} for {}, and {} for {}.\n", verdict.relatives[0], a,
                        verdict.relatives[1], b);
  if (const std::optional<Superposition>& fit = verdict.superposition) {
    text += fmt::format(
        "The coordinates were used: {} pairs superpose with an RMSD of {:.2f} A. The TM-score is {:.2f} for {} and "
        "{:.2f} for {}.\n",
        fit->pairs, fit->rmsd, fit->tm_score_a, a, fit->tm_score_b, b);
  } else if (verdict.used_coordinates) {
    text += "The coordinates were used, and no part superposes.\n";
  }
  return text;
}

/// Whole sentences, each on a line; empty if the view has no verdict.
std::string verdict_text(const PairView& view, const Alignment* core, SegmentList list) {
  if (view.verdict() == nullptr) return "";
  const jobs::Verdict& verdict = *view.verdict();
  if (verdict.related < jobs::kLikely) {
    return fmt::format(
        "Nothing shows that {} are related{} (probability {}).\n{}"
        "No pair of residues can be trusted{}.\n",
        both_names(view), verdict.segments.empty() ? "" : " on the given strands", probability_text(verdict.related),
        evidence_text(view) + segments_text(view, list),
        core != nullptr ? ", not even one that all alignments below share" : "");
  }
  const std::string_view finding = jobs::shares_only_a_short_stretch(verdict, view.alphabet())
                                       ? "Only a short shared stretch, such as a tag or a motif"
                                   : verdict.related > 0.99 ? "Related"
                                                            : "Probably related";
  std::string text =
      fmt::format("{}: {} (probability {}).\n", finding, both_names(view), probability_text(verdict.related));
  text += evidence_text(view) + segments_text(view, list) + similarity_text(verdict);
  if (core == nullptr) return text;
  const bool is_by_rule = std::ranges::count(view.settings, "criterion", &Setting::key) > 0;
  return text + fmt::format("{} {}, with a probability of {} or more.\n",
                            counted(likely_in(view, *core), "pair of residues", "pairs of residues"),
                            is_by_rule ? "can be found in every chosen alignment"
                                       : "can be trusted: matched under every scoring tried",
                            jobs::kLikely);
}

}  // namespace

std::size_t likely_in(const PairView& view, const Alignment& core) {
  return std::ranges::count_if(core,
                               [&](ResiduePair pair) { return weight_of(view.confidences(), pair) >= jobs::kLikely; });
}

std::string opening_text(const PairView& view, const Alignment* core) {
  const std::string verdict = verdict_text(view, core, SegmentList::shown);
  return verdict + (verdict.empty() ? "" : "\n") + view.heading();
}

std::string verdict_caption(const PairView& view, const Alignment* core) {
  std::string text =
      verdict_text(view, core, view.figure == Figure::alignment ? SegmentList::shown : SegmentList::left_out);
  for (const std::string& note : view.notes()) text += "Note: " + note + ".\n";
  return text;
}

}  // namespace robustalign::report
