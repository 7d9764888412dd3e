// The best alignment of two circles is one of their two arcs, and ends at the start of each. That gives the offset
// roughly. An alignment of the surroundings of the two places then gives it exactly.
#include <robustalign/ensemble/detail/circles.hpp>

#include <robustalign/ensemble/detail/tuning.hpp>
#include <robustalign/ensemble/pair_model.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

/// In order. None if the two are not related.
Alignment sure_pairs_of(const Sequence& a, const Sequence& b, const Budget& budget) {
  const PairModel model = PairModel::learned(Alphabet::nucleotide);
  const PairPosterior posterior =
      model.posterior(model.prepare(a), model.prepare(b), {tuning::kSureOnCircle, false}, budget);
  Alignment sure;
  if (posterior.log_odds.value() < tuning::kSegmentOdds) return sure;
  for (const WeightedPair& pair : posterior.pairs) sure.push_back(pair.pair());
  return sure;
}

int on_circle(int position, int length) {
  return (position % length + length) % length;
}

Sequence around(const Sequence& circle, int middle, int reach) {
  Sequence part = rotated(circle, on_circle(middle - reach, static_cast<int>(circle.residues.size())));
  part.residues.resize(2 * static_cast<std::size_t>(reach));
  return part;
}

}  // namespace

Sequence rotated(Sequence circle, int offset) {
  std::rotate(circle.residues.begin(), circle.residues.begin() + offset, circle.residues.end());
  return circle;
}

std::optional<int> offset_of_start(const Sequence& circle, const Sequence& model_circle, const Budget& budget) {
  const auto m = static_cast<int>(model_circle.residues.size());
  const auto n = static_cast<int>(circle.residues.size());
  const Alignment arc = sure_pairs_of(model_circle, circle, budget);
  if (arc.empty()) return std::nullopt;
  const int rough = arc.front().i < m - arc.back().i ? arc.front().j - arc.front().i : arc.back().j + m - arc.back().i;

  const int reach = std::min({tuning::kAroundStart, m / 2, n / 2});
  const Alignment near = sure_pairs_of(around(model_circle, 0, reach), around(circle, rough, reach), budget);
  const auto after = std::ranges::lower_bound(near, reach, {}, &ResiduePair::i);
  if (std::min(after - near.begin(), near.end() - after) < tuning::kShortestSegment.nucleotide)
    return rough >= reach && rough <= n - reach ? rough : 0;
  // The start lies between the last pair before it and the first after it. The record's own start may be there already.
  const int earliest = rough - reach + after[-1].j + 1;
  const int latest = rough - reach + after->j;
  if (on_circle(-earliest, n) <= latest - earliest) return 0;
  return on_circle(std::max(earliest, latest - (after->i - reach)), n);
}

}  // namespace robustalign::detail
