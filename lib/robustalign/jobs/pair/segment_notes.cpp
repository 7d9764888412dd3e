#include <robustalign/jobs/pair/segment_notes.hpp>

#include <robustalign/jobs/pair/tuning.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {
namespace {

/// How the shared stretch lies in the two sequences.
enum class Overlap {
  whole,
  /// At some end one of them runs on, and the other does not.
  overhang,
  /// Both run on with residues that the other lacks.
  inner
};

Overlap overlap_of(const Segment& shared, const Pair& pair) {
  const int m = static_cast<int>(pair.a.residues.size());
  const int n = static_cast<int>(pair.b().residues.size());
  const ResiduePair front = shared.first;
  const ResiduePair back{m - shared.end.i, n - shared.end.j};
  // Relatives differ by a few residues at their ends, and the ends of distant ones are hard to place.
  if (std::min(front.i, front.j) + std::min(back.i, back.j) > std::max(tuning::kLeastFlanks, std::min(m, n) / 2))
    return Overlap::inner;
  const int overhang = std::abs(front.i - front.j) + std::abs(back.i - back.j);
  return overhang > std::clamp(std::min(m, n) / tuning::kOverhangParts, tuning::kLeastOverhang, tuning::kMostOverhang)
             ? Overlap::overhang
             : Overlap::whole;
}

/// Such as "5-80 of 'a'". A note goes into every format, so it has any authors' numbers beside the positions.
std::string stretch_text(detail::ResidueRange range, const Pair& pair, bool of_a) {
  const Chain* const chain = pair.chains[of_a ? 0 : 1];
  const std::string numbered =
      detail::is_renumbered(chain)
          ? fmt::format(" (numbered {}-{})", detail::printable(detail::number_of(chain, range.first)),
                        detail::printable(detail::number_of(chain, range.end - 1)))
          : "";
  return fmt::format("{}-{}{} of {}", range.first + 1, range.end, numbered, quoted_name(of_a ? pair.a : pair.b()));
}

/// Such as "residues 5-80 of 'a' and 1-77 of 'b'".
std::string both_stretches(ResiduePair first, ResiduePair end, const Pair& pair) {
  return fmt::format("residues {} and {}", stretch_text({first.i, end.i}, pair, true),
                     stretch_text({first.j, end.j}, pair, false));
}

/// The residues of a, or of b, that two segments have in common; empty unless they are half of the shorter one.
std::optional<detail::ResidueRange> common_part(const Segment& x, const Segment& y, int ResiduePair::*side) {
  const detail::ResidueRange common{std::max(x.first.*side, y.first.*side), std::min(x.end.*side, y.end.*side)};
  const int shorter = std::min(x.end.*side - x.first.*side, y.end.*side - y.first.*side);
  return 2 * common.size() > shorter ? std::optional(common) : std::nullopt;
}

/// One note on the first copy, and one on the first change of order. There are none if one alignment holds them all.
std::vector<std::string> arrangement_notes(std::span<const Segment> segments, const Pair& pair) {
  std::string copy;
  std::string order;
  for (std::size_t k = 0; k < segments.size(); ++k) {
    for (const Segment& later : segments.subspan(k + 1)) {
      const auto in_a = common_part(segments[k], later, &ResiduePair::i);
      if (const auto twice = in_a ? in_a : common_part(segments[k], later, &ResiduePair::j)) {
        if (!copy.empty()) continue;
        copy = fmt::format("residues {} correspond to more than one place of {}, and an alignment shows only one",
                           stretch_text(*twice, pair, in_a.has_value()), quoted_name(in_a ? pair.b() : pair.a));
      } else if (later.first.j < segments[k].first.j) {
        order =
            "the segments come in another order in the two sequences, as swapped domains or the arcs of a circle "
            "do, and no alignment can show them all";
      }
    }
  }
  std::vector<std::string> notes{std::move(copy), std::move(order)};
  std::erase(notes, "");
  return notes;
}

/// Whether the segments are in one order, but for one step back to before the first.
bool are_two_arcs(std::span<const Segment> segments) {
  int steps_back = 0;
  for (std::size_t k = 1; k < segments.size(); ++k) steps_back += segments[k].first.j < segments[k - 1].first.j ? 1 : 0;
  return steps_back == 1 && segments.back().end.j <= segments.front().first.j;
}

/// For segments in one order: what the papers' models align though it does not correspond.
std::vector<std::string> misalignment_notes(std::span<const Segment> segments, const Pair& pair,
                                            const ResolvedScoring& resolved) {
  std::vector<std::string> notes;
  const Segment all{segments.front().first, segments.back().end};
  if (!suits_mode(all, pair, resolved.scoring.mode)) {
    notes.push_back(
        fmt::format("only {} correspond, and {}", both_stretches(all.first, all.end, pair),
                    overlap_of(all, pair) == Overlap::overhang
                        ? "penalties on end gaps can scatter a part over the whole; --end-gaps free keeps it together"
                        : "the rest is aligned all the same; --local leaves it out"));
  }
  for (std::size_t k = 1; k < segments.size(); ++k) {
    const ResiduePair first = segments[k - 1].end;
    const ResiduePair end = segments[k].first;
    if (std::min(end.i - first.i, end.j - first.j) < tuning::kNamedStretch[resolved.alphabet()]) continue;
    notes.push_back(fmt::format(
        "nothing shows that {} correspond, though this scoring may align them; posterior --model learned does not",
        both_stretches(first, end, pair)));
    break;
  }
  return notes;
}

}  // namespace

std::string quoted_name(const Sequence& sequence) {
  return detail::quote(detail::identifier(sequence));
}

bool suits_mode(const Segment& segment, const Pair& pair, Mode mode) {
  const Overlap overlap = overlap_of(segment, pair);
  return overlap == Overlap::whole || mode == Mode::local || (mode == Mode::free_ends && overlap == Overlap::overhang);
}

std::vector<std::string> segment_notes(std::span<const Segment> segments, const Pair& pair, const PairJob& job) {
  std::vector<Segment> forward;
  const Segment* longest_inverted = nullptr;
  std::ptrdiff_t forward_lead = 0;  // in pairs
  for (const Segment& segment : segments) {
    forward_lead += (segment.inverted ? -1 : 1) * std::ssize(segment.pairs);
    if (!segment.inverted) {
      forward.push_back({segment.first, segment.end});
    } else if (longest_inverted == nullptr || segment.pairs.size() > longest_inverted->pairs.size()) {
      longest_inverted = &segment;
    }
  }
  // An inverted repeat can relate a part of two sequences whose whole lies on opposite strands.
  if (forward_lead < 0 && !job.tries_both_strands()) {
    return {fmt::format("{} matches the reverse complement of {}; --strand both turns it", quoted_name(pair.a),
                        quoted_name(pair.b()))};
  }
  std::vector<std::string> notes = arrangement_notes(forward, pair);
  if (job.resolved().alphabet() == Alphabet::nucleotide && !pair.offset && are_two_arcs(forward))
    notes.emplace_back("if the two are circles, --circular turns them to one start");
  if (longest_inverted != nullptr) {
    notes.push_back(both_stretches(longest_inverted->first, longest_inverted->end, pair) +
                    " correspond on opposite strands, and no alignment can show such an inversion");
  }
  return notes.empty() && !job.shows_learned_alignment() ? misalignment_notes(forward, pair, job.resolved()) : notes;
}

}  // namespace robustalign::jobs
