#include <robustalign/jobs/pair/verdict.hpp>

#include <robustalign/ensemble/detail/learned/segment_search.hpp>
#include <robustalign/jobs/pair/segment_notes.hpp>
#include <robustalign/jobs/pair/tuning.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/sequence/detail/strand.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

namespace robustalign::jobs {
namespace {

/// The distance over one segment alone, since residues with no counterpart would pass for a great distance.
detail::LikelyDistance distance_within(const PairJob& job, const Pair& pair, const Segment& segment) {
  const Sequence a{pair.a.name, pair.a.residues.substr(segment.first.i, segment.end.i - segment.first.i)};
  Sequence b{pair.b().name, pair.b().residues.substr(segment.first.j, segment.end.j - segment.first.j)};
  if (segment.inverted) b = detail::reverse_complement(std::move(b));
  Pair stretches{a, b, pair.budget};
  return job.distance(stretches);
}

/// `part` is the longest segment, or else all that probably corresponds.
void add_distance(const PairJob& job, Pair& pair, const Segment& part, PamRange range, Judgement& judgement) {
  Verdict& verdict = judgement.verdict.value();
  const ResolvedScoring& resolved = job.resolved();
  // The distance of the whole pair may be known already, and is what --pam-range auto takes.
  const bool is_whole = verdict.segments.size() <= 1 && 2 * part.pairs.size() > pair.a.residues.size() &&
                        suits_mode(part, pair, Mode::global);
  const auto [distance, interval] =
      verdict.distance.emplace(is_whole ? job.distance(pair) : distance_within(job, pair, part));
  if (!resolved.range || (interval.high >= range.low && interval.low <= range.high)) return;
  if (shares_only_a_short_stretch(verdict, resolved.alphabet())) return;
  const std::string outside =
      fmt::format("about PAM {:.0f} apart, outside the range {:g}:{:g}", distance, range.low, range.high);
  judgement.notes.push_back(
      verdict.segments.size() <= 1 && suits_mode(part, pair, resolved.scoring.mode)
          ? "the sequences are " + outside + "; --pam-range auto takes the range from them"
          : fmt::format("in their longest segment the sequences are {}; --pam-range {:.0f}:{:.0f} suits it", outside,
                        std::floor(interval.low), std::ceil(interval.high)));
}

void add_evidence(const PairJob& job, const Pair& pair, const PairPosterior& learned, Judgement& judgement) {
  Verdict& verdict = judgement.verdict.value();
  if (learned.log_odds_by_letters)
    verdict.related_by_letters = PairPosterior{{}, learned.log_odds_by_letters}.related();
  verdict.used_coordinates = learned.used_coordinates;
  verdict.relatives = learned.relatives;
  const auto [of_a, of_b] = pair.chains;
  if (learned.used_coordinates) {
    Alignment probable = verdict.likeliest;
    std::erase_if(probable, [&](ResiduePair at) { return weight_of(learned.pairs, at) <= verdict.related / 2; });
    verdict.superposition = superpose(of_a->trace, of_b->trace, probable);
  } else if (detail::has_coordinates(of_a) != detail::has_coordinates(of_b)) {
    judgement.notes.push_back(fmt::format("{} has no coordinates, so those of the other were not used",
                                          quoted_name(detail::has_coordinates(of_a) ? pair.b() : pair.a)));
  } else if (detail::has_coordinates(of_a)) {
    judgement.notes.emplace_back("the coordinates show too little of a fold, and were not used");
  } else if (job.has_further_chains()) {
    judgement.notes.emplace_back("no chain of --coordinates has the sequence of either protein");
  }
  if (job.has_homologs() && !verdict.used_homologs())
    judgement.notes.emplace_back(
        "none of the homologs is shown to be related to either protein, so they were not used");
  if (verdict.related_by_letters && !job.shows_learned_alignment() && verdict.related >= kLikely) {
    judgement.notes.push_back(fmt::format(
        "the {} shape the verdict and its confidences, but not this scoring's alignment; {} aligns by them too",
        verdict.used_coordinates ? "coordinates" : "homologs", job.flag_for_learned_alignment()));
  }
}

}  // namespace

const Segment& Verdict::longest() const {
  return *std::ranges::max_element(segments, {}, [](const Segment& segment) { return segment.pairs.size(); });
}

std::vector<detail::ResidueRange> Verdict::uncovered(bool of_a) const {
  const auto side = of_a ? &ResiduePair::i : &ResiduePair::j;
  std::vector<detail::ResidueRange> covered;
  for (const Segment& segment : segments) covered.push_back({segment.first.*side, segment.end.*side});
  return detail::ranges_outside(std::move(covered), static_cast<int>((of_a ? posterior.a : posterior.b).size()));
}

double Verdict::coverage(bool of_a) const {
  const auto length = static_cast<double>((of_a ? posterior.a : posterior.b).size());
  double covered = length;
  for (const detail::ResidueRange rest : uncovered(of_a)) covered -= rest.size();
  return covered / std::max(1.0, length);
}

bool shares_only_a_short_stretch(const Verdict& verdict, Alphabet alphabet) {
  return !verdict.segments.empty() && std::ssize(verdict.longest().pairs) < tuning::kShortStretch[alphabet] &&
         std::max(verdict.coverage(true), verdict.coverage(false)) < 0.5;
}

Judgement without_verdict(const Pair& pair) {
  Judgement judgement;
  if (pair.is_reversed) {
    judgement.notes.push_back(
        fmt::format("{} was reverse-complemented, and its positions count along that strand", quoted_name(pair.b())));
  }
  if (pair.offset > 0) {
    judgement.notes.push_back(fmt::format("{} was turned to begin at its base {}, and its positions count from there",
                                          quoted_name(pair.b()), pair.offset.value() + 1));
  }
  return judgement;
}

Judgement judge(const PairJob& job, Pair& pair, std::optional<PamRange> range) {
  Judgement judgement = without_verdict(pair);
  const auto note_limit = [&](std::string_view what) {
    judgement.notes.push_back(fmt::format("the limits leave no room to check {}; --no-limits lifts them", what));
  };
  try {
    const PairPosterior& learned = job.learned(pair);
    detail::SegmentSearch search(pair.prepared.value().first, pair.prepared.value().second, learned);
    bool is_complete = false;
    try {
      search.complete(pair.budget);
      is_complete = !search.stopped_early();
      if (!is_complete)
        judgement.notes.push_back(
            fmt::format("the search for segments ends at {}, so there may be more", detail::tuning::kMostSegments));
    } catch (const LimitError&) {
      note_limit("for further segments");
    }
    Verdict& verdict = judgement.verdict.emplace(
        Verdict{learned.related(), std::move(search.confidences()), search.likeliest(), search.segments()});
    verdict.may_lack_segments = !is_complete;
    add_evidence(job, pair, learned, judgement);
    if (verdict.segments.empty() && !search.principal()) {
      judgement.notes.emplace_back("nothing shows that the two are related");
      if (!job.shows_learned_alignment())
        judgement.notes.back() += ", and this scoring aligns them as if they were; posterior --model learned does not";
      return judgement;
    }
    const Segment& part = verdict.segments.empty() ? search.principal().value() : verdict.longest();
    if (verdict.segments.empty()) {
      for (const std::string& note : segment_notes({&part, 1}, pair, job))
        judgement.notes.push_back("if the two are related, " + note);
    } else {
      std::ranges::move(segment_notes(verdict.segments, pair, job), std::back_inserter(judgement.notes));
    }
    if (verdict.related < kLikely) return judgement;
    verdict.identity = part.identity;
    if (range) add_distance(job, pair, part, *range, judgement);
  } catch (const LimitError&) {
    note_limit(judgement.verdict ? "the distance" : "whether the two are related");
  }
  return judgement;
}

}  // namespace robustalign::jobs
