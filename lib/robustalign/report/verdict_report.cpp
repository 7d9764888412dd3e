#include <robustalign/report/verdict_report.hpp>

#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::report {
namespace {

/// Two decimals, and never a certainty.
std::string probability_text(double probability) {
  if (probability > 0.99) return "over 0.99";
  return probability < 0.01 ? "under 0.01" : fmt::format("{:.2f}", probability);
}

std::string both_names(const PairView& view) {
  const std::string_view a = detail::identifier(view.a);
  const std::string_view b = detail::identifier(view.b);
  constexpr std::size_t kLongest = 30;
  if (a.empty() || b.empty() || a == b || std::max(a.size(), b.size()) > kLongest) return "the two sequences";
  return detail::printable(fmt::format("{} and {}", a, b));
}

std::string similarity_text(const jobs::Verdict& verdict) {
  if (!verdict.identity) return "";
  std::string text = fmt::format("{:.0f}% of the aligned residues are identical.", 100 * *verdict.identity);
  if (const auto found = verdict.distance) {
    text += found->distance < kAnyDistance.low + 0.05
                ? " The distance is PAM 1 or less."
                : fmt::format(" The distance is about PAM {:.0f} (95% interval {:.0f} to {:.0f}).", found->distance,
                              found->interval.low, found->interval.high);
  }
  return text + '\n';
}

/// Whole sentences, each on a line; empty if the view has no verdict.
std::string verdict_text(const PairView& view, const Alignment* core) {
  if (view.verdict() == nullptr) return "";
  const jobs::Verdict& verdict = *view.verdict();
  if (verdict.related < jobs::kLikely) {
    return fmt::format(
        "Nothing shows that {} are related (probability {}).\n"
        "No pair of residues can be trusted{}.\n",
        both_names(view), probability_text(verdict.related),
        core != nullptr ? ", not even one that all alignments below share" : "");
  }
  std::string text = fmt::format("{}: {} (probability {}).\n", verdict.related > 0.99 ? "Related" : "Probably related",
                                 both_names(view), probability_text(verdict.related));
  text += similarity_text(verdict);
  if (core == nullptr) return text;
  return text + fmt::format("{} can be trusted: matched under every scoring tried, with a probability of {} or more.\n",
                            counted(likely_in(view, *core), "pair of residues", "pairs of residues"), jobs::kLikely);
}

}  // namespace

std::size_t likely_in(const PairView& view, const Alignment& core) {
  return std::ranges::count_if(core,
                               [&](ResiduePair pair) { return weight_of(view.confidences(), pair) >= jobs::kLikely; });
}

std::string opening_text(const PairView& view, const Alignment* core) {
  const std::string verdict = verdict_text(view, core);
  return verdict + (verdict.empty() ? "" : "\n") + view.heading();
}

std::string verdict_caption(const PairView& view, const Alignment* core) {
  std::string text = verdict_text(view, core);
  for (const std::string& note : view.notes()) text += "Note: " + note + ".\n";
  return text;
}

}  // namespace robustalign::report
