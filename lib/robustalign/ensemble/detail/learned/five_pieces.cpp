#include <robustalign/ensemble/detail/learned/five_pieces.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/detail/rivals.hpp>
#include <robustalign/pairwise/detail/anchors.hpp>

namespace robustalign::detail {
namespace {

Side part_of(const Side& whole, int first, int end, bool pinned_start, bool pinned_end) {
  Side part = whole.part({first, end});
  for (ResidueTerms& terms : part.terms) {
    if (pinned_start) terms.start = &terms == &part.terms.front() ? 1 : 0;
    if (pinned_end) terms.end = &terms == &part.terms.back() ? 1 : 0;
  }
  return part;
}

struct SolvedPiece {
  ResiduePair origin;
  RegimePosterior posterior;

  bool is_sure(ResiduePair cut, int by, const Regime& regime) const {
    // However right the cut is, two gaps beside it keep about this much of the weight.
    const double least = std::min<double>(tuning::kSureBesideCut, 1 - regime.any_gap() * regime.any_gap());
    return weight_of(posterior.pairs, {cut.i + by - origin.i, cut.j + by - origin.j}) > least;
  }
};

/// Over the alignments that hold every cut. Two pieces count each cut, so
///
///   Z = (the product of the pieces' Z) / (the product of the cuts' odds)
///
/// and a pair's probability is that within its piece.
RegimePosterior joined_pieces(const FiveStates& whole, std::span<const SolvedPiece> pieces,
                              const RegimeRequest& request) {
  RegimePosterior sum;
  sum.matched_a.resize(request.positions ? whole.m() : 0);
  sum.matched_b.resize(request.positions ? whole.n() : 0);
  for (const auto& [origin, own] : pieces) {
    // A cut is the last pair of one piece and the first of the next.
    const int shared = &own == &pieces[0].posterior ? 0 : 1;
    sum.log_z += own.log_z - shared * std::log(whole.odds(origin));
    sum.expected_pairs += own.expected_pairs - shared;
    for (const auto [i, j, probability] : own.pairs) {
      if (std::min(i, j) >= shared) sum.pairs.push_back({origin.i + i, origin.j + j, probability});
    }
    require_room_for_pairs(sum.pairs.size(), request.bytes);
    if (!request.positions) continue;
    std::ranges::copy(own.matched_a, sum.matched_a.begin() + origin.i);
    std::ranges::copy(own.matched_b, sum.matched_b.begin() + origin.j);
  }
  return sum;
}

/// Where the pairs beside a cut are not sure, weight is pulling away from it. That cut is taken out of `cuts`, and its
/// two pieces are solved as one.
RegimePosterior with_sure_cuts(const FiveStates& whole, Alignment& cuts, RegimeRequest request,
                               const PieceSolver& solve) {
  request.rival_log_z = -HUGE_VAL;  // a rival's Z is of the whole grid, and cannot be compared with a piece's
  Alignment kept;
  std::vector<SolvedPiece> pieces;
  // pieces[k] ends at kept[k], and each kept cut is sure from the left. The next piece, from kept.back() to cuts[next],
  // tests it from the right. Each round advances `next` or drops a kept cut for good, so the loop ends.
  for (std::size_t next = 0; next <= cuts.size();) {
    const std::optional<ResiduePair> first = kept.empty() ? std::nullopt : std::optional(kept.back());
    const std::optional<ResiduePair> last = next < cuts.size() ? std::optional(cuts[next]) : std::nullopt;
    const FivePiece piece(whole, first, last);
    SolvedPiece solved{piece.origin(), solve(piece.problem(), request)};
    if (first && !solved.is_sure(*first, tuning::kCheckedBesideCut, whole.regime)) {
      kept.pop_back();
      pieces.pop_back();
      continue;
    }
    if (last && !solved.is_sure(*last, -tuning::kCheckedBesideCut, whole.regime)) {
      // The piece doubles, so that a long stretch in doubt is not solved again for each of its cuts.
      const int far_enough = 2 * last->i - piece.origin().i;
      while (next < cuts.size() && cuts[next].i <= std::max(last->i, far_enough - tuning::kDoublingSlack)) ++next;
      continue;
    }
    if (last) kept.push_back(*last);
    pieces.push_back(std::move(solved));
    ++next;
  }
  cuts = std::move(kept);
  return joined_pieces(whole, pieces, request);
}

}  // namespace

Alignment cuts_between(const Codes& a, const Codes& b, Alphabet alphabet) {
  using tuning::kLeastPiece;
  if (std::min(a.size(), b.size()) < tuning::kShortestToCut[alphabet]) return {};
  const int either_side = tuning::kAnchorBesideCut[alphabet];
  Alignment cuts;
  for (const Anchor& anchor : anchors_between(a, b, alphabet)) {
    const int first = std::max(either_side, cuts.empty() ? 0 : cuts.back().i + kLeastPiece - anchor.i);
    for (int k = first; k + either_side < anchor.length; k += kLeastPiece) cuts.push_back({anchor.i + k, anchor.j + k});
  }
  return cuts;
}

double cells_between(const Alignment& cuts, int m, int n) {
  double cells = 0;
  ResiduePair from;
  for (const ResiduePair cut : cuts) {
    cells += (cut.i + 1.0 - from.i) * (cut.j + 1 - from.j);
    from = cut;
  }
  return cells + 1.0 * (m - from.i) * (n - from.j);
}

FivePiece::FivePiece(const FiveStates& whole, std::optional<ResiduePair> first, std::optional<ResiduePair> last)
    : regime_(whole.regime), origin_(first.value_or(ResiduePair{})) {
  const ResiduePair end = last ? ResiduePair{last->i + 1, last->j + 1} : ResiduePair{whole.m(), whole.n()};
  codes_a_.assign(whole.codes_a.begin() + origin_.i, whole.codes_a.begin() + end.i);
  codes_b_.assign(whole.codes_b.begin() + origin_.j, whole.codes_b.begin() + end.j);
  a_ = part_of(whole.a, origin_.i, end.i, first.has_value(), last.has_value());
  b_ = part_of(whole.b, origin_.j, end.j, first.has_value(), last.has_value());
}

RegimePosterior posterior_in_pieces(const FiveStates& whole, Alphabet alphabet, Alignment& cuts,
                                    const RegimeRequest& request, const PieceSolver& solve) {
  for (;;) {
    RegimePosterior posterior = with_sure_cuts(whole, cuts, request, solve);
    const std::vector<ResidueRange> open =
        ranges_open_to_rivals(whole.codes_a, whole.codes_b, alphabet, posterior.pairs);
    const auto is_open = [&](ResiduePair cut) {
      return std::ranges::any_of(open, [&](ResidueRange range) { return range.holds(cut.i); });
    };
    if (std::erase_if(cuts, is_open) == 0) return posterior;
  }
}

}  // namespace robustalign::detail
