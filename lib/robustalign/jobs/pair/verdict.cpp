#include <robustalign/jobs/pair/verdict.hpp>

#include <robustalign/jobs/pair/tuning.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

namespace robustalign::jobs {
namespace {

std::string name_of(const Sequence& sequence) {
  return detail::quote(detail::identifier(sequence));
}

/// The share of identical pairs. N and X are neither the same nor different, and nothing is left if all pairs have one.
std::optional<double> identity_of(const Alignment& pairs, const Pair& pair, Alphabet alphabet) {
  int known = 0;
  int same = 0;
  for (const ResiduePair at : pairs) {
    const auto x = detail::code_of(pair.a.residues[at.i], alphabet);
    const auto y = detail::code_of(pair.b().residues[at.j], alphabet);
    if (x == detail::unknown_code(alphabet) || y == detail::unknown_code(alphabet)) continue;
    ++known;
    same += x == y ? 1 : 0;
  }
  return known > 0 ? std::optional(1.0 * same / known) : std::nullopt;
}

/// How the shared stretch lies in the two sequences.
enum class Overlap {
  whole,
  /// At some end one of them runs on, and the other does not.
  overhang,
  /// Both run on with residues that the other lacks.
  inner
};

Overlap overlap_of(const Alignment& shared, const Pair& pair) {
  const int m = static_cast<int>(pair.a.residues.size());
  const int n = static_cast<int>(pair.b().residues.size());
  const ResiduePair front = shared.front();
  const ResiduePair back{m - 1 - shared.back().i, n - 1 - shared.back().j};
  // Relatives differ by a few residues at their ends, and the ends of distant ones are hard to place.
  if (std::min(front.i, front.j) + std::min(back.i, back.j) > std::max(tuning::kLeastFlanks, std::min(m, n) / 2))
    return Overlap::inner;
  const int overhang = std::abs(front.i - front.j) + std::abs(back.i - back.j);
  return overhang > std::clamp(std::min(m, n) / tuning::kOverhangParts, tuning::kLeastOverhang, tuning::kMostOverhang)
             ? Overlap::overhang
             : Overlap::whole;
}

/// The run of pairs whose probabilities exceed a threshold by the greatest sum.
Alignment surest_run(const Alignment& pairs, const Posterior& posterior) {
  std::span<const ResiduePair> best;
  double best_sum = 0;
  double sum = 0;
  for (auto first = pairs.begin(), at = first; at != pairs.end(); ++at) {
    sum += weight_of(posterior.pairs, *at) - tuning::kSureRunPair;
    if (sum <= 0) {
      sum = 0;
      first = at + 1;
    } else if (sum > best_sum) {
      best_sum = sum;
      best = {first, at + 1};
    }
  }
  return {best.begin(), best.end()};
}

/// The best alignment, without the ends that are a guess.
Alignment shared_stretch(const Posterior& posterior, const Pair& pair) {
  Alignment pairs = expected_accuracy_alignment(posterior.pairs);
  // Chance gives long unrelated flanks a few plausible pairs, so a whole domain that stands out from them comes first.
  using tuning::kDomain;
  Alignment run = surest_run(pairs, posterior);
  if (run.size() >= kDomain && pairs.size() >= run.size() + 2 * kDomain && overlap_of(run, pair) == Overlap::inner)
    return run;
  const auto plausible = [&](ResiduePair at) { return weight_of(posterior.pairs, at) >= tuning::kPlausiblePair; };
  pairs.erase(std::find_if(pairs.rbegin(), pairs.rend(), plausible).base(), pairs.end());
  pairs.erase(pairs.begin(), std::ranges::find_if(pairs, plausible));
  return pairs;
}

std::string overlap_note(const Alignment& shared, const Pair& pair, Overlap overlap) {
  return fmt::format("only residues {}-{} of {} and {}-{} of {} correspond, and {}", shared.front().i + 1,
                     shared.back().i + 1, name_of(pair.a), shared.front().j + 1, shared.back().j + 1, name_of(pair.b()),
                     overlap == Overlap::overhang
                         ? "penalties on end gaps can scatter a part over the whole; --end-gaps free keeps it together"
                         : "the rest is aligned all the same; --local leaves it out");
}

Sequence stretch_of(const Sequence& whole, int first, int last) {
  return {whole.name, whole.residues.substr(first, last + 1 - first)};
}

/// The distance over the shared stretch alone, since residues with no counterpart would pass for a great distance.
detail::LikelyDistance distance_within(const PairJob& job, const Pair& pair, const Alignment& shared) {
  const Sequence a = stretch_of(pair.a, shared.front().i, shared.back().i);
  const Sequence b = stretch_of(pair.b(), shared.front().j, shared.back().j);
  Pair stretches{a, b, pair.budget};
  return job.distance(stretches);
}

void judge_relatives(const PairJob& job, Pair& pair, const Alignment& shared, std::optional<PamRange> range,
                     Judgement& judgement) {
  Verdict& verdict = judgement.verdict.value();
  const ResolvedScoring& resolved = job.resolved();
  verdict.identity = identity_of(shared, pair, resolved.alphabet());
  const Overlap overlap = overlap_of(shared, pair);
  const Mode mode = resolved.scoring.mode;
  const bool suits_mode =
      overlap == Overlap::whole || mode == Mode::local || (mode == Mode::free_ends && overlap == Overlap::overhang);
  if (!suits_mode && !resolved.learned) judgement.notes.push_back(overlap_note(shared, pair, overlap));
  if (!range) return;
  const auto [distance, interval] =
      verdict.distance.emplace(suits_mode ? job.distance(pair) : distance_within(job, pair, shared));
  if (resolved.range && (interval.high < range->low || interval.low > range->high)) {
    judgement.notes.push_back(
        fmt::format("the sequences are about PAM {:.0f} apart, outside the range {:g}:{:g}; --pam-range auto takes the "
                    "range from them",
                    distance, range->low, range->high));
  }
}

/// An inverted repeat can relate a part of two sequences whose whole lies on opposite strands.
bool fits_better_turned(const PairJob& job, Pair& pair, const Alignment& shared) {
  if (job.resolved().alphabet() != Alphabet::nucleotide || job.tries_both_strands()) return false;
  if (2 * shared.size() > std::min(pair.a.residues.size(), pair.b().residues.size())) return false;
  const PairPosterior turned = job.learned_when_turned(pair);
  return turned.related() > tuning::kSurelyTurned && turned.log_odds > job.learned(pair).log_odds;
}

}  // namespace

Judgement without_verdict(const Pair& pair) {
  if (!pair.turned_b) return {};
  return {{},
          {fmt::format("{} was reverse-complemented, and its positions count along that strand", name_of(pair.b()))}};
}

Judgement judge(const PairJob& job, Pair& pair, std::optional<PamRange> range) {
  Judgement judgement = without_verdict(pair);
  try {
    const PairPosterior& learned = job.learned(pair);
    const Verdict& verdict = judgement.verdict.emplace(Verdict{learned.related(), learned});
    const Alignment shared = verdict.related >= kLikely ? shared_stretch(learned, pair) : Alignment{};
    if (fits_better_turned(job, pair, shared)) {
      judgement.notes.push_back(fmt::format("{} matches the reverse complement of {}; --strand both turns it",
                                            name_of(pair.a), name_of(pair.b())));
    } else if (verdict.related < kLikely) {
      judgement.notes.emplace_back("nothing shows that the two are related");
      if (!job.resolved().learned)
        judgement.notes.back() += ", and this scoring aligns them as if they were; posterior --model learned does not";
    } else if (!shared.empty()) {
      judge_relatives(job, pair, shared, range, judgement);
    }
  } catch (const LimitError&) {
    judgement.notes.push_back(
        fmt::format("the limits leave no room to check {}; --no-limits lifts them",
                    judgement.verdict ? "the distance and the strand" : "whether the two are related"));
  }
  return judgement;
}

}  // namespace robustalign::jobs
