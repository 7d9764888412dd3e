#include <robustalign/ensemble/detail/ranges/box_search.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

/// How far a smooth curve through three evenly spaced values may leave their range: twice what the parabola does, and a
/// part of its bend for what no parabola shows.
double overshoot(double first, double middle, double last) {
  const double bend = middle - (first + last) / 2;
  const double slope = std::abs(last - first) / 2;
  // The parabola is middle + slope x - bend x^2, for x from -1 to 1.
  // Its vertex is inside if slope < 2 |bend|. It passes the middle by `peak`, and an end does so by slope - |bend|.
  const double peak = slope < 2 * std::abs(bend) ? slope * slope / (4 * std::abs(bend)) : 0;
  return 2 * std::max(0.0, peak - std::max(0.0, slope - std::abs(bend))) + std::abs(bend) / 8;
}

}  // namespace

const BoxSearch::Sample& BoxSearch::sample_at(std::size_t space, const Place& place) {
  const auto [entry, is_new] = samples_.try_emplace({space, place});
  Sample& sample = entry->second;
  if (!is_new) return sample;
  for (const WeightedPair& pair : spaces_[space](place)) {
    const std::size_t number = numbers_.try_emplace(pair.pair(), numbers_.size()).first->second;
    sample.resize(std::max(sample.size(), number + 1));
    sample[number] = static_cast<float>(pair.weight);
  }
  // A pair that is new had the probability 0 in every earlier sample.
  extremes_.resize(numbers_.size(), {samples_.size() == 1 ? 1.0 : 0.0, 0});
  for (std::size_t k = 0; k < extremes_.size(); ++k) {
    const double p = k < sample.size() ? sample[k] : 0;
    extremes_[k] = {std::min(extremes_[k].lower, p), std::max(extremes_[k].upper, p)};
  }
  held_ += sample.capacity() * sizeof(float) / sizeof(WeightedPair);
  require_room_for_pairs(held_ + 6 * numbers_.size(), memory_);
  return sample;
}

void BoxSearch::add_box(std::size_t space, const Place& low, const Place& high) {
  std::vector<Place> places{low};
  for (std::size_t axis = 0; axis < kAxes; ++axis) {
    const std::size_t count = low[axis] < high[axis] ? places.size() : 0;
    for (std::size_t k = 0; k < 2 * count; ++k) {
      Place moved = places[k % count];
      moved[axis] = k < count ? (low[axis] + high[axis]) / 2 : high[axis];
      places.push_back(moved);
    }
  }
  Box box{space, low, high};
  for (const Place& place : places) box.samples.push_back(&sample_at(space, place));
  boxes_.push_back(std::move(box));
}

void BoxSearch::add_space(Compute compute, std::array<int, kAxes> parts) {
  spaces_.push_back(std::move(compute));
  int count = 1;
  for (const int along : parts) count *= std::max(along, 1);
  for (int k = 0; k < count; ++k) {
    Place low{};
    Place high{};
    int rest = k;
    for (std::size_t axis = 0; axis < kAxes; ++axis) {
      if (parts[axis] == 0) continue;
      low[axis] = 1.0 * (rest % parts[axis]) / parts[axis];
      high[axis] = (rest % parts[axis] + 1.0) / parts[axis];
      rest /= parts[axis];
    }
    add_box(spaces_.size() - 1, low, high);
  }
}

// A pair's probability within the box is taken to lie in [least - reach, most + reach], cut to [0, 1]. Here least and
// most are over the box's samples, and reach is the sum over the axes of the greatest overshoot along each. The box's
// excess is the most by which that passes any pair's extremes.
void BoxSearch::judge(Box& box) const {
  box.excess = 0;
  std::vector<double> values(box.samples.size());
  for (std::size_t pair = 0; pair < extremes_.size(); ++pair) {
    const auto [lower, upper] = extremes_[pair];
    if (upper - lower <= box.excess) continue;  // an overshoot is at most 5/16 of this range
    std::ranges::transform(box.samples, values.begin(),
                           [&](const Sample* sample) { return pair < sample->size() ? (*sample)[pair] : 0.0F; });
    Place by_axis{};
    double reach = 0;
    for (std::size_t axis = 0, stride = 1; axis < kAxes; ++axis) {
      if (box.low[axis] == box.high[axis]) continue;
      for (std::size_t k = 0; k < values.size(); ++k) {
        if (k / stride % 3 == 0)
          by_axis[axis] = std::max(by_axis[axis], overshoot(values[k], values[k + stride], values[k + 2 * stride]));
      }
      reach += by_axis[axis];
      stride *= 3;
    }
    const auto [least, most] = std::ranges::minmax(values);
    const double excess = std::max(std::min(1.0, most + reach) - upper, lower - std::max(0.0, least - reach));
    if (excess <= box.excess) continue;
    box.excess = excess;
    box.worst_axis = std::ranges::max_element(by_axis) - by_axis.begin();
  }
}

void BoxSearch::refine(double tolerance, std::size_t most_samples) {
  for (Box& box : boxes_) judge(box);
  // A stored excess is an upper bound, since extremes only widen. So only the top box is judged again, and it is the
  // worst if its excess stands.
  while (samples_.size() < most_samples) {
    const auto worst = std::ranges::max_element(boxes_, {}, &Box::excess);
    const double before = worst->excess;
    if (before <= tolerance) return;
    judge(*worst);
    if (worst->excess < before) continue;
    const Box box = std::move(*worst);
    boxes_.erase(worst);
    Place inner_high = box.high;
    Place inner_low = box.low;
    inner_high[box.worst_axis] = inner_low[box.worst_axis] = (box.low[box.worst_axis] + box.high[box.worst_axis]) / 2;
    add_box(box.space, box.low, inner_high);
    add_box(box.space, inner_low, box.high);
    for (Box& half : std::span(boxes_).last(2)) judge(half);
  }
}

std::map<ResiduePair, ProbabilityBounds> BoxSearch::bounds() const {
  std::map<ResiduePair, ProbabilityBounds> found;
  for (const auto& [pair, number] : numbers_) found.emplace_hint(found.end(), pair, extremes_[number]);
  return found;
}

double BoxSearch::error() const {
  return std::ranges::max_element(boxes_, {}, &Box::excess)->excess;
}

}  // namespace robustalign::detail
