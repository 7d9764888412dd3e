#pragma once

#include <robustalign/ensemble/posterior.hpp>

#include <array>
#include <functional>
#include <map>

namespace robustalign::detail {

/// Seeks the least and the greatest probability of every pair, over boxes of parameters. A probability need not be
/// monotone in any of them, so the corners are not enough.
///
/// A box is sampled at three points along each axis. The parabola through each three says how far a probability might
/// pass the extremes found so far; the box where that is farthest is halved along the axis that is most to blame.
class BoxSearch {
 public:
  static constexpr std::size_t kAxes = 4;
  /// A point of the space of parameters; each coordinate runs from 0 to 1.
  using Place = std::array<double, kAxes>;
  using Compute = std::function<std::vector<WeightedPair>(const Place&)>;

  explicit BoxSearch(std::uint64_t memory) : memory_(memory) {}

  /// `parts` is how many boxes to start with along each axis; 0 for an axis that changes nothing.
  void add_space(Compute compute, std::array<int, kAxes> parts);
  /// Halves boxes until the error is within the tolerance, or so many samples are taken in all.
  void refine(double tolerance, std::size_t most_samples);

  std::map<ResiduePair, ProbabilityBounds> bounds() const;
  /// An estimate of how far the true bounds can lie outside bounds().
  double error() const;

 private:
  /// The probability of each pair, by its entry in `numbers_`. Pairs past the end have 0.
  using Sample = std::vector<float>;
  struct Box {
    std::size_t space;
    Place low;
    Place high;
    /// The first axis runs fastest.
    std::vector<const Sample*> samples;
    /// How far a probability in this box might pass the extremes. It can only fall as they widen.
    double excess = 1;
    std::size_t worst_axis = 0;
  };

  const Sample& sample_at(std::size_t space, const Place& place);
  void add_box(std::size_t space, const Place& low, const Place& high);
  void judge(Box& box) const;

  std::uint64_t memory_;
  std::size_t held_ = 0;
  std::vector<Compute> spaces_;
  std::map<std::pair<std::size_t, Place>, Sample> samples_;
  std::map<ResiduePair, std::size_t> numbers_;
  std::vector<ProbabilityBounds> extremes_;
  std::vector<Box> boxes_;
};

}  // namespace robustalign::detail
