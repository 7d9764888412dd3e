#include <robustalign/ensemble/segments.hpp>

#include <robustalign/ensemble/detail/learned/segment_search.hpp>

#include <cmath>

namespace robustalign {

double Segment::related() const {
  return 1 / (1 + std::exp(-log_odds));
}

std::vector<Segment> find_segments(const Sequence& a, const Sequence& b, Alphabet alphabet, const Limits& limits) {
  const PairModel model = PairModel::learned(alphabet);
  const PreparedSequence first = model.prepare(a);
  const PreparedSequence second = model.prepare(b);
  const Budget budget(limits);
  detail::SegmentSearch search(first, second, model.posterior(first, second, {}, budget));
  search.complete(budget);
  return search.segments();
}

}  // namespace robustalign
