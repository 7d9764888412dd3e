// The loops of a nested structure form a tree, in which two stacked pairs are a loop of four bases. Each loop is a
// polygon on a circle, and shares the side of its closing pair with its parent. Lengths are in units of the least
// spacing of the backbone, and bases count from 0.
#include <robustalign/drawing/rna_layout.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>

namespace robustalign::drawing {
namespace {

constexpr double kPairWidth = 1.6;
constexpr double kEndsApart = 2.5;
constexpr double kTurn = 2 * std::numbers::pi;

struct Circle {
  double radius;
  /// At the centre, in radians, for each chord. They sum to a turn.
  std::vector<double> angles;
};

/// The circle that these chords just go round. A chord c takes the angle 2 asin(c / 2r), which falls as the radius r
/// grows, so bisection finds the r at which the sum is a turn.
Circle circle_of(std::span<const double> chords) {
  std::vector<double> angles(chords.size());
  const auto total_at = [&](double radius) {
    std::ranges::transform(chords, angles.begin(),
                           [&](double chord) { return 2 * std::asin(std::min(1.0, chord / 2 / radius)); });
    return std::accumulate(angles.begin(), angles.end(), 0.0);
  };
  double low = std::ranges::max(chords) / 2;
  double high = std::accumulate(chords.begin(), chords.end(), 0.0);
  for (int halving = 0; halving < 30; ++halving) (total_at((low + high) / 2) > kTurn ? low : high) = (low + high) / 2;
  // The sum falls short even at the least r if one chord is too long for the rest. The last chord joins bases that are
  // already placed, so the others are stretched.
  const double total = total_at(high);
  const double stretch = (kTurn - angles.back()) / (total - angles.back());
  for (std::size_t k = 0; k + 1 < angles.size(); ++k) angles[k] *= stretch;
  return {high, std::move(angles)};
}

class Layout {
 public:
  explicit Layout(std::span<const int> partners)
      : partners_(partners), points_(partners.size()), loop_of_(partners.size()) {
    const int last = static_cast<int>(partners.size()) - 1;
    // One pair may close the whole molecule, and then there is no outer loop.
    add_loop(0, last, 0, partners[0] == last);
    // Breadth first: the list grows as it is read, so each loop comes after its parent.
    for (std::size_t k = 0; k < loops_.size(); ++k) {
      for (std::size_t at = 0; at + 1 < loops_[k].bases.size(); ++at) {
        if (const int base = loops_[k].bases[at]; closes_branch(loops_[k], at)) add_loop(base, partners[base], k, true);
      }
    }
  }

  std::vector<Point> take() {
    constexpr int kMostRounds = 150;
    // Each round places all loops, parents first, and widens those whose branches collide. The last may leave overlaps.
    for (int round = 0; round < kMostRounds; ++round) {
      points_[0] = {};
      points_.back() = {loops_[0].is_closed ? kPairWidth : kEndsApart, 0};
      std::ranges::for_each(loops_, [&](const Loop& loop) { place(loop); });
      const std::set<std::size_t> crowded = crowded_loops();
      if (crowded.empty()) break;
      for (const std::size_t k : crowded) loops_[k].spacing += 0.4 + 0.05 * loops_[k].spacing;
    }
    return std::move(points_);
  }

 private:
  struct Loop {
    /// In order, with both bases of each pair on it.
    std::vector<int> bases;
    /// It comes before its children.
    std::size_t parent = 0;
    bool is_closed = true;
    /// Of its backbone.
    double spacing = 1;
  };

  /// Whether the side from bases[at] to the next is a pair that closes a child loop.
  bool closes_branch(const Loop& loop, std::size_t at) const {
    return partners_[loop.bases[at]] == loop.bases[at + 1] && !(loop.is_closed && at == 0);
  }

  void add_loop(int first, int last, std::size_t parent, bool is_closed) {
    Loop loop{{}, parent, is_closed};
    for (int base = first; base <= last;) {
      loop.bases.push_back(base);
      loop_of_[base] = loops_.size();
      base = partners_[base] > base && !(is_closed && base == first) ? partners_[base] : base + 1;
    }
    loops_.push_back(std::move(loop));
  }

  /// Its first and last bases are already placed. The rest go clockwise on the page from the first.
  void place(const Loop& loop) {
    if (loop.bases.size() < 3) return;
    const Point first = points_[loop.bases.front()];
    const Point last = points_[loop.bases.back()];
    const double width = std::hypot(last.x - first.x, last.y - first.y);
    std::vector<double> chords;
    for (std::size_t at = 0; at + 1 < loop.bases.size(); ++at)
      chords.push_back(closes_branch(loop, at) ? kPairWidth : loop.spacing);
    chords.push_back(width);
    const auto [radius, angles] = circle_of(chords);
    // The centre is sqrt(r² - width² / 4) from the closing side's middle, at right angles. `rise` is that over width.
    const double rise = std::sqrt(std::max(0.0, radius * radius - width * width / 4)) / width;
    const Point centre{(first.x + last.x) / 2 + rise * (last.y - first.y),
                       (first.y + last.y) / 2 - rise * (last.x - first.x)};
    double angle = std::atan2(first.y - centre.y, first.x - centre.x);
    for (std::size_t at = 1; at + 1 < loop.bases.size(); ++at) {
      angle += angles[at - 1];
      points_[loop.bases[at]] = {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)};
    }
  }

  /// For each two bases that are too near, the lowest common ancestor of their loops.
  std::set<std::size_t> crowded_loops() const {
    constexpr double kNearest = 0.95;
    std::vector<int> order(points_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int base) { return points_[base].x; });
    std::set<std::size_t> crowded;
    // Sorted by x, a base can be too near only to those within kNearest of it in x.
    for (auto a = order.begin(); a != order.end(); ++a) {
      for (auto b = a + 1; b != order.end() && points_[*b].x - points_[*a].x < kNearest; ++b) {
        if (std::hypot(points_[*b].x - points_[*a].x, points_[*b].y - points_[*a].y) >= kNearest) continue;
        std::size_t one = loop_of_[*a];
        std::size_t other = loop_of_[*b];
        // An ancestor has the lower index, so the higher of two is never the answer.
        while (one != other) {
          std::size_t& later = one > other ? one : other;
          later = loops_[later].parent;
        }
        crowded.insert(one);
      }
    }
    return crowded;
  }

  std::span<const int> partners_;
  std::vector<Point> points_;
  /// By base. A paired base lies on two loops, and this is the inner one.
  std::vector<std::size_t> loop_of_;
  std::vector<Loop> loops_;
};

}  // namespace

std::vector<Point> rna_layout(std::span<const int> partners) {
  return partners.size() < 2 ? std::vector<Point>(partners.size()) : Layout(partners).take();
}

}  // namespace robustalign::drawing
