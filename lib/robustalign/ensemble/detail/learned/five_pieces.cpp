#include <robustalign/ensemble/detail/learned/five_pieces.hpp>

#include <robustalign/ensemble/detail/learned/thinned_piece.hpp>
#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/detail/rivals.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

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

RegimePosterior solved_piece(const FivePiece& piece, ThinnedPiece::Pins pins, std::span<const SharedBlock> blocks,
                             const RegimeRequest& request, const PieceSolver& solve) {
  const FiveStates problem = piece.problem();
  if (blocks.empty() || 1.0 * problem.m() * problem.n() < tuning::kLargePiece) return solve(problem, request);
  const ThinnedPiece thinned(problem, piece.origin(), pins, blocks);
  return thinned.restored(solve(thinned.problem(), request));
}

/// Where the pairs beside a cut are not sure, weight is pulling away from it. That cut is dropped, and its
/// two pieces are solved as one.
CutPosterior with_sure_cuts(const FiveStates& whole, const Alignment& cuts, std::span<const SharedBlock> blocks,
                            RegimeRequest request, const PieceSolver& solve) {
  request.rival_log_z = -HUGE_VAL;  // a rival's Z is of the whole grid, and cannot be compared with a piece's
  Alignment kept;
  std::vector<SolvedPiece> pieces;
  // pieces[k] ends at kept[k], and each kept cut is sure from the left. The next piece, from kept.back() to cuts[next],
  // tests it from the right. Each round advances `next` or drops a kept cut for good, so the loop ends.
  for (std::size_t next = 0, step = 1; next <= cuts.size();) {
    const std::optional<ResiduePair> first = kept.empty() ? std::nullopt : std::optional(kept.back());
    const std::optional<ResiduePair> last = next < cuts.size() ? std::optional(cuts[next]) : std::nullopt;
    const FivePiece piece(whole, first, last);
    SolvedPiece solved{piece.origin(),
                       solved_piece(piece, {first.has_value(), last.has_value()}, blocks, request, solve)};
    if (first && !solved.is_sure(*first, tuning::kCheckedBesideCut, whole.regime)) {
      kept.pop_back();
      pieces.pop_back();
      continue;
    }
    if (last && !solved.is_sure(*last, -tuning::kCheckedBesideCut, whole.regime)) {
      // The step doubles, so that a long stretch in doubt is not solved again for each of its cuts.
      next = std::min(cuts.size(), next + std::exchange(step, 2 * step));
      continue;
    }
    if (last) kept.push_back(*last);
    pieces.push_back(std::move(solved));
    ++next;
    step = 1;
  }
  return {joined_pieces(whole, pieces, request), std::move(kept)};
}

Alignment cuts_in(std::span<const Anchor> anchors, Alphabet alphabet) {
  using tuning::kLeastPiece;
  const int either_side = tuning::kAnchorBesideCut[alphabet];
  Alignment cuts;
  for (const Anchor& anchor : anchors) {
    const int first = std::max(either_side, cuts.empty() ? 0 : cuts.back().i + kLeastPiece - anchor.i);
    for (int k = first; k + either_side < anchor.length; k += kLeastPiece) cuts.push_back({anchor.i + k, anchor.j + k});
  }
  return cuts;
}

/// Whether no alignment can hold the cuts of both.
bool exclude_each_other(const Alignment& some, const Alignment& others) {
  Alignment all;
  std::ranges::set_union(some, others, std::back_inserter(all));
  return std::ranges::adjacent_find(all, [](ResiduePair x, ResiduePair y) { return x.i >= y.i || x.j >= y.j; }) !=
         all.end();
}

/// Over the alignments of both, which have none in common.
RegimePosterior either(RegimePosterior one, RegimePosterior other) {
  const double share = 1 / (1 + std::exp(one.log_z - other.log_z));
  one.log_z -= std::log1p(-share);
  one.expected_pairs = std::lerp(one.expected_pairs, other.expected_pairs, share);
  for (WeightedPair& pair : one.pairs) pair.weight *= 1 - share;
  add_times(one.pairs, share, std::move(other.pairs));
  const auto mix = [&](double own, double theirs) { return std::lerp(own, theirs, share); };
  std::ranges::transform(one.matched_a, other.matched_a, one.matched_a.begin(), mix);
  std::ranges::transform(one.matched_b, other.matched_b, one.matched_b.begin(), mix);
  return one;
}

bool has_large_piece(const Alignment& cuts, int m, int n) {
  ResiduePair from;
  for (const ResiduePair cut : cuts) {
    if (1.0 * (cut.i - from.i) * (cut.j - from.j) >= tuning::kLargePiece) return true;
    from = cut;
  }
  return 1.0 * (m - from.i) * (n - from.j) >= tuning::kLargePiece;
}

}  // namespace

GridCuts::GridCuts(const Codes& a, const Codes& b, Alphabet alphabet) {
  const auto m = static_cast<int>(a.size());
  const auto n = static_cast<int>(b.size());
  const bool is_large = alphabet == Alphabet::nucleotide && 1.0 * m * n > tuning::kLargeGrid;
  if (std::min(a.size(), b.size()) >= tuning::kShortestToCut[alphabet]) {
    for (const std::vector<Anchor>& anchors : anchor_chains(a, b, alphabet, is_large ? tuning::kMostChains : 1))
      chains.push_back(cuts_in(anchors, alphabet));
  }
  // A chain with no cuts is the whole grid, which holds the others too.
  if (chains.empty() || std::ranges::any_of(chains, &Alignment::empty)) chains = {Alignment{}};
  if (is_large && std::ranges::any_of(chains, [&](const Alignment& cuts) { return has_large_piece(cuts, m, n); }))
    blocks = shared_blocks(a, b);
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
  for (int i = origin_.i; i < end.i && !whole.further.empty(); ++i) {
    const auto row = whole.further.subspan(static_cast<std::size_t>(i) * whole.n() + origin_.j, codes_b_.size());
    further_.insert(further_.end(), row.begin(), row.end());
  }
}

CutPosterior posterior_in_pieces(const FiveStates& whole, Alphabet alphabet, const GridCuts& grid,
                                 const RegimeRequest& request, const PieceSolver& solve) {
  const auto solved = [&](const Alignment& cuts) { return with_sure_cuts(whole, cuts, grid.blocks, request, solve); };
  std::vector<CutPosterior> by_chain;
  for (const Alignment& cuts : grid.chains) by_chain.push_back(solved(cuts));
  std::ranges::stable_sort(by_chain, std::greater{}, [](const CutPosterior& each) { return each.posterior.log_z; });
  CutPosterior best = std::move(by_chain[0]);
  Alignment cuts = best.cuts;
  Alignment beaten;
  CutPosterior* tied = nullptr;
  const auto keep_shared = [](Alignment& own, const Alignment& others) {
    std::erase_if(own, [&](ResiduePair cut) { return !std::ranges::binary_search(others, cut); });
  };
  // A lighter chain is *beaten*, and its residues are no reason to drop a cut. One that is about as heavy stays in the
  // sum: beside the best if the two exclude each other, and otherwise by dropping the cuts that it lacks.
  for (CutPosterior& rival : std::span(by_chain).subspan(1)) {
    for (const WeightedPair& pair : rival.posterior.pairs) {
      if (pair.weight > 0.5) beaten.push_back(pair.pair());
    }
    if (rival.posterior.log_z < best.posterior.log_z - tuning::kChainsTie) continue;
    if (tied == nullptr && exclude_each_other(best.cuts, rival.cuts)) {
      tied = &rival;
    } else {
      keep_shared(cuts, rival.cuts);
    }
  }
  for (;;) {
    if (cuts.size() < best.cuts.size()) cuts = (best = solved(cuts)).cuts;
    const std::vector<ResidueRange> open =
        ranges_open_to_rivals(whole.codes_a, whole.codes_b, alphabet, best.posterior.pairs, beaten);
    const auto is_open = [&](ResiduePair cut) {
      return std::ranges::any_of(open, [&](ResidueRange range) { return range.holds(cut.i); });
    };
    if (std::erase_if(cuts, is_open) == 0) break;
  }
  if (tied == nullptr || !exclude_each_other(best.cuts, tied->cuts)) return best;
  keep_shared(cuts, tied->cuts);
  return {either(std::move(best.posterior), std::move(tied->posterior)), std::move(cuts)};
}

}  // namespace robustalign::detail
