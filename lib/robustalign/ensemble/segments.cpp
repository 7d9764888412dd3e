#include <robustalign/ensemble/segments.hpp>

#include <robustalign/ensemble/detail/learned/segment_search.hpp>

#include <cmath>

namespace robustalign {

double Segment::related() const {
  return 1 / (1 + std::exp(-log_odds));
}

std::vector<Segment> find_segments(const Sequence& a, const Sequence& b, Alphabet alphabet, const Limits& limits) {
  const PairModel model = PairModel::learned(alphabet);
  return find_segments(model.prepare(a), model.prepare(b), limits);
}

std::vector<Segment> find_segments(const PreparedSequence& a, const PreparedSequence& b, const Limits& limits) {
  const Budget budget(limits);
  detail::SegmentSearch search(a, b, detail::SegmentSearch::model_of(a).posterior(a, b, {}, budget));
  search.complete(budget);
  return search.segments();
}

}  // namespace robustalign
