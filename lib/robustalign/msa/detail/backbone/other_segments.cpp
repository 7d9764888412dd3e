#include <robustalign/msa/detail/backbone/other_segments.hpp>

#include <robustalign/ensemble/detail/learned/segment_search.hpp>
#include <robustalign/msa/detail/tuning.hpp>

namespace robustalign::detail {
namespace {

int longest_unmatched(std::span<const PositionSummary> residues) {
  int longest = 0;
  int run = 0;
  for (const PositionSummary& residue : residues) {
    run = residue.gap > 0.5 ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return longest;
}

}  // namespace

std::optional<OtherSegments> other_segments(const PreparedSequence& a, const PreparedSequence& b, ResiduePair lengths,
                                            PairPosterior principal, const Budget& budget) {
  if (principal.log_odds.value() <= tuning::kSegmentOdds) return std::nullopt;
  std::vector<PositionSummary> of_a(lengths.i);
  std::vector<PositionSummary> of_b(lengths.j);
  double pairs = 0;
  for (const auto [i, j, probability] : principal.pairs) {
    pairs += probability;
    of_a[i].gap -= probability;
    of_b[j].gap -= probability;
  }
  // A much shorter segment could not outweigh the principal one, and the search for it would take most of the time.
  const int shortest = std::max(tuning::kShortestOtherDomain, static_cast<int>(tuning::kLeastOtherDomainShare * pairs));
  if (std::max(longest_unmatched(of_a), longest_unmatched(of_b)) < shortest) return std::nullopt;
  principal.a = of_a;
  principal.b = of_b;
  SegmentSearch search(a, b, std::move(principal));
  search.search_further(shortest, budget);
  if (search.further_pairs().empty()) return std::nullopt;

  OtherSegments found{std::move(search.confidences().pairs), search.further_pairs()};
  for (WeightedPair& pair : found.offered)
    pair.weight *= std::max(tuning::kRivalCopyShare, of_a[pair.i].gap * of_b[pair.j].gap);
  keep_from(found.believed, tuning::kLeastMatch);
  keep_from(found.offered, tuning::kLeastMatch);
  return found;
}

}  // namespace robustalign::detail
