#pragma once

#include <robustalign/robust/detail/move_curves.hpp>

#include <algorithm>

namespace robustalign::detail {

/// Curves in falling order of their value at the low end, arranged to find one that exceeds a given
/// curve. Maximal curves mostly rise at the high end as they fall at the low, so few need a look.
class Staircase {
 public:
  explicit Staircase(const MoveCurves& moves) : moves_(moves), curves_(moves.pieces()) {}

  std::size_t size() const { return marks_.size(); }
  const CurveList& curves() const { return curves_; }

  void clear() {
    curves_.clear();
    marks_.clear();
  }

  /// Its low value is not above the last one's.
  void push_back(ConstCurve curve) {
    const std::int64_t high = at_high(curve);
    marks_.push_back({high, marks_.empty() ? high : std::max(high, marks_.back().highest), at_middle(curve)});
    curves_.push_back(curve);
  }

  /// The number of curves whose low value is at least `value`.
  std::size_t count_from(std::int64_t value) const {
    std::size_t first = 0;
    for (std::size_t count = size(); count > 0;) {
      const std::size_t half = count / 2;
      const bool within = at_low(curves_[first + half]) >= value;
      first += within ? half + 1 : 0;
      count = within ? count - half - 1 : half;
    }
    return first;
  }

  /// Calls found(index) for those of the first `count` curves that exceed `curve` by more than
  /// `margin`, nearest first, until it returns true. Adds to `steps` the work done.
  template <class Found>
  bool find_above(ConstCurve curve, std::int64_t margin, std::size_t count, std::uint64_t& steps, Found found) const {
    const std::int64_t high = at_high(curve) + margin;
    if (count == 0 || marks_[count - 1].highest <= high) return false;
    const double middle = at_middle(curve) + static_cast<double>(margin) - kMiddleRounding;
    // `highest` is a prefix maximum: once it is too low, no earlier curve is high enough at the high end.
    for (std::size_t k = count; k-- > 0 && marks_[k].highest > high; ++steps) {
      if (marks_[k].high <= high || marks_[k].middle <= middle) continue;
      steps += kStepsPerCurve;
      if (moves_.beats(curves_[k], curve, margin) && found(k)) return true;
    }
    return false;
  }

  bool has_above(ConstCurve curve, std::int64_t margin, std::size_t count, std::uint64_t& steps) const {
    return find_above(curve, margin, count, steps, [](std::size_t) { return true; });
  }

  /// What handling a whole curve counts for, beside a look at two of its values.
  static constexpr std::uint64_t kStepsPerCurve = 10;

 private:
  static constexpr double kMiddleRounding = 0x1p14;  // of sums of doubles as large as 2^62

  struct Mark {
    std::int64_t high;
    /// Of this and all earlier curves.
    std::int64_t highest;
    double middle;
  };

  /// The value at some point near the middle, the same for all curves.
  static double at_middle(ConstCurve curve) {
    const auto& c = curve[curve.size() / 2].coefficients;
    if (curve.size() % 2 == 0) return static_cast<double>(c[0]);
    constexpr std::array<double, kCoefficients / 2> kBinomials{1, 15, 105, 455, 1365, 3003, 5005, 6435};
    double sum = 0;
    for (int k = 0; k < kCoefficients / 2; ++k)
      sum += kBinomials[k] * static_cast<double>(c[k] + c[kCoefficients - 1 - k]);
    return sum / (1 << (kCoefficients - 1));
  }

  const MoveCurves& moves_;
  CurveList curves_;
  std::vector<Mark> marks_;
};

}  // namespace robustalign::detail
