#include <robustalign/ensemble/detail/evidence/rigid_fit.hpp>
#include <robustalign/ensemble/evidence.hpp>
#include <robustalign/support/error.hpp>

#include <algorithm>

namespace robustalign {
namespace {

int known_atoms(const Trace& trace) {
  return static_cast<int>(
      std::ranges::count_if(trace, [](const std::optional<Point3>& point) { return point.has_value(); }));
}

/// The motion of the highest score that was found. The score has many peaks, so the search starts from the fit of all
/// pairs, and from that of each small neighbourhood.
detail::Motion motion_for_tm_score(const detail::PointPairs& points, std::span<const Point3> moving, float scale) {
  constexpr std::size_t kMostStarts = 24;
  constexpr float kRadius = 10;  // Å
  std::vector<Point3> centres;
  for (std::size_t k = 0; k < moving.size(); k += 1 + moving.size() / kMostStarts) centres.push_back(moving[k]);
  std::vector<detail::Motion> motions = points.fits_around(centres, kRadius);
  motions.push_back(points.least_squares());
  points.improve(motions, scale, 4);
  detail::Motion best =
      std::ranges::max(motions, {}, [&](const detail::Motion& each) { return points.score(each, scale); });
  points.improve({&best, 1}, scale, 30);
  return best;
}

}  // namespace

std::optional<Superposition> superpose(const Trace& a, const Trace& b, const Alignment& alignment) {
  std::vector<Point3> fixed;
  std::vector<Point3> moving;
  for (const auto [i, j] : alignment) {
    if (i < 0 || j < 0 || i >= std::ssize(a) || j >= std::ssize(b))
      throw OptionError("the alignment has a pair that lies outside the two traces");
    if (!a[i] || !b[j]) continue;
    fixed.push_back(*a[i]);
    moving.push_back(*b[j]);
  }
  if (fixed.size() < 3) return std::nullopt;
  const Point3 of_fixed = fixed[fixed.size() / 2];
  const Point3 of_moving = moving[moving.size() / 2];
  detail::PointPairs points;
  for (std::size_t k = 0; k < fixed.size(); ++k)
    points.add(moving[k] = detail::minus(moving[k], of_moving), fixed[k] = detail::minus(fixed[k], of_fixed), 1);

  Superposition made{points.size()};
  const detail::Motion plain = points.least_squares();
  for (std::size_t k = 0; k < fixed.size(); ++k) made.rmsd += detail::squared_distance(plain(moving[k]), fixed[k]);
  made.rmsd = std::sqrt(made.rmsd / made.pairs);
  for (const auto& [length, score] :
       {std::pair(known_atoms(a), &made.tm_score_a), {known_atoms(b), &made.tm_score_b}}) {
    const detail::Motion motion = motion_for_tm_score(points, moving, detail::tm_scale(length));
    *score = std::min(1.0, double{points.score(motion, detail::tm_scale(length))} / length);
    if (length > std::min(known_atoms(a), known_atoms(b))) continue;
    made.rotation = motion.rotation;
    made.shift = detail::plus(motion(detail::times(-1, of_moving)), of_fixed);
  }
  return made;
}

}  // namespace robustalign
