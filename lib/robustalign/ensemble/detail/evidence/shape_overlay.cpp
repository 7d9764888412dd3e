#include <robustalign/ensemble/detail/evidence/shape_overlay.hpp>

#include <robustalign/ensemble/detail/evidence/rigid_fit.hpp>
#include <robustalign/ensemble/detail/tuning.hpp>

#include <algorithm>

namespace robustalign::detail {

void ShapeOverlay::Points::push_back(Point3 point) {
  for (std::size_t axis = 0; axis < 3; ++axis) axes[axis].push_back(point[axis]);
}

void ShapeOverlay::Pose::push_back(const Shape::Residue& residue, const Motion& motion) {
  places.push_back(motion(residue.place));
  forwards.push_back(along(motion.rotation, residue.axes[0]));
  outwards.push_back(along(motion.rotation, residue.axes[1]));
}

std::vector<Motion> ShapeOverlay::carry(std::span<const Shape::Residue> own, std::span<const Shape::Residue> other,
                                        std::span<const WeightedPair> pairs, bool own_is_a, Carried& carried) {
  // Only each residue's likeliest pair is fitted.
  std::vector<WeightedPair> likeliest(own.size());
  for (WeightedPair pair : pairs) {
    if (!own_is_a) std::swap(pair.i, pair.j);
    if (own[pair.i].has_place && other[pair.j].has_place && pair.weight > likeliest[pair.i].weight)
      likeliest[pair.i] = pair;
  }
  std::erase_if(likeliest, [](const WeightedPair& pair) { return pair.weight == 0; });
  PointPairs points;
  for (const auto [i, j, probability] : likeliest)
    points.add(own[i].place, other[j].place, static_cast<float>(probability));

  // A few residues in a row share their fits, which saves most of the time.
  std::vector<Point3> centres;
  std::vector<std::size_t> fit_of(own.size());
  for (std::size_t first = 0, end = 0; first < own.size(); first = end) {
    while (end < std::min(own.size(), first + tuning::kResiduesPerFit) && own[end].piece == own[first].piece)
      fit_of[end++] = centres.size() - (own[first].has_place || centres.empty() ? 0 : 1);
    if (own[first].has_place || centres.empty()) centres.push_back(own[(first + end) / 2].place);
  }
  const std::vector<Motion> local = points.fits_around(centres, tuning::kLocalRadius);
  std::vector<Motion> domains = local;
  points.improve(domains, tuning::kWideScale, tuning::kDomainRounds);

  const float total = points.total_weight() + 1;
  for (std::size_t i = 0; i < own.size(); ++i) {
    const std::size_t fit = fit_of[i];
    carried.own.push_back(own[i], {});
    carried.local.push_back(own[i], local[fit]);
    carried.domain.push_back(own[i], domains[fit]);
    carried.known.push_back(own[i].has_place && points.size() > 0 ? 1 : 0);
    const bool is_as_before = i > 0 && fit == fit_of[i - 1];
    carried.local_fit.push_back(
        is_as_before ? carried.local_fit.back()
                     : points.share_fitted(local[fit], tuning::kNarrowScale, centres[fit], tuning::kLocalRadius));
    carried.domain_share.push_back(is_as_before ? carried.domain_share.back()
                                                : points.score(domains[fit], tuning::kWideScale) / total);
  }
  for (const auto [i, j, probability] : likeliest) {
    carried.fitted += static_cast<float>(probability) *
                      closeness(squared_distance(carried.domain.places[i], other[j].place), tuning::kWideScale);
  }
  return domains;
}

void ShapeOverlay::carry_as_whole(const Motion& motion, Carried& carried) {
  for (int i = 0; i < std::ssize(carried.known); ++i) {
    carried.whole.push_back(motion(carried.own.places[i]));
    carried.rigidity.push_back(
        closeness(squared_distance(carried.whole[i], carried.domain.places[i]), tuning::kWideScale));
  }
}

ShapeOverlay::ShapeOverlay(std::span<const Shape::Residue> a, std::span<const Shape::Residue> b,
                           std::span<const WeightedPair> pairs, float identity)
    : identity_(identity) {
  std::vector<Motion> starts = carry(a, b, pairs, true, a_);
  for (const Motion& back : carry(b, a, pairs, false, b_)) starts.push_back(back.inverse());
  PointPairs points;
  for (const auto [i, j, probability] : pairs) {
    if (a[i].has_place && b[j].has_place) points.add(a[i].place, b[j].place, static_cast<float>(probability));
  }
  // Large proteins differ by more, as the TM-score allows for.
  scale_ =
      std::clamp(tm_scale(static_cast<int>(std::min(a.size(), b.size()))), tuning::kNarrowScale, tuning::kWidestScale);
  Motion whole = std::ranges::max(starts, {}, [&](const Motion& start) { return points.score(start, scale_); });
  points.improve({&whole, 1}, scale_, tuning::kWholeRounds);
  carry_as_whole(whole, a_);
  carry_as_whole(whole.inverse(), b_);
  fitted_as_whole_ = points.score(whole, tuning::kWideScale);
  pairs_ = points.total_weight();
}

// Four inputs: how near the two meet, on two scales, and how alike their axes then point. Each is the mean over
// carrying a to b and b to a.
void ShapeOverlay::write_meetings(int i, const Pose& of_a, const Pose& of_b, float* inputs, int stride) const {
  const int n = static_cast<int>(b_.known.size());
  // out[j] = the mean of both(from a, from b) over the two ways.
  const auto write_mean = [&](Points Pose::*part, float* __restrict out, auto both) {
    const Point3 carried = (of_a.*part)[i];
    const Point3 own = (a_.own.*part)[i];
    for (int j = 0; j < n; ++j) out[j] = (both(carried, (b_.own.*part)[j]) + both(own, (of_b.*part)[j])) / 2;
  };
  float* __restrict const narrow = inputs;
  float* __restrict const wide = inputs + stride;
  write_mean(&Pose::places, narrow, [](Point3 p, Point3 q) { return squared_distance(p, q); });
  for (int j = 0; j < n; ++j) {
    wide[j] = closeness(narrow[j], tuning::kWideScale);
    narrow[j] = closeness(narrow[j], tuning::kNarrowScale);
  }
  float* out = wide;
  for (const auto axis : {&Pose::forwards, &Pose::outwards}) {
    write_mean(axis, out += stride, [](Point3 p, Point3 q) { return dot(p, q); });
    std::transform(out, out + n, wide, out, std::multiplies{});
  }
}

void ShapeOverlay::write_row(int i, float* inputs, int stride) const {
  const int n = static_cast<int>(b_.known.size());
  const auto input = [&](int k) { return inputs + k * stride; };
  write_meetings(i, a_.local, b_.local, input(0), stride);
  write_meetings(i, a_.domain, b_.domain, input(4), stride);
  const Point3 carried = a_.whole[i];
  float* __restrict const squares = input(8);
  for (int j = 0; j < n; ++j) squares[j] = squared_distance(carried, b_.own.places[j]);
  // The last of these replaces the squares.
  for (const auto& [k, scale] : {std::pair(10, tuning::kWidestScale), {9, scale_}, {8, tuning::kNarrowScale}})
    std::transform(input(8), input(8) + n, input(k),
                   [width = scale](float square) { return closeness(square, width); });
  int next = 11;
  for (const auto values : {&Carried::local_fit, &Carried::domain_share, &Carried::rigidity})
    std::ranges::transform(b_.*values, input(next++),
                           [own = (a_.*values)[i]](float other) { return (own + other) / 2; });
  std::fill_n(input(14), n, 1.0F);
  std::fill_n(input(15), n, fitted_as_whole_ / (pairs_ + 1));
  // All of these say nothing of a pair that lacks a place.
  for (int k = 0; k <= 15; ++k) {
    std::transform(input(k), input(k) + n, b_.known.begin(), input(k),
                   [own = a_.known[i]](float value, float other) { return value * own * other; });
  }
  std::fill_n(input(16), n, identity_);
  std::fill_n(input(17), n, std::log(scale_ / tuning::kWideScale));
}

CellInputs ShapeOverlay::cells(std::span<const WeightedPair> by_letters) const {
  const auto write = [this, by_letters](int i, float* inputs, int stride) {
    write_row(i, inputs, stride);
    write_probabilities(by_letters, i, inputs + (kInputs - 2) * stride, stride);
  };
  return {static_cast<int>(a_.known.size()), static_cast<int>(b_.known.size()), kInputs, write};
}

}  // namespace robustalign::detail
