#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <utility>

namespace robustalign::detail {

/// Quicker than std::ldexp. It is 0 below the normal doubles, and infinity above them.
inline double power_of_two(double exponent) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(std::clamp(exponent + 1023, 0.0, 2047.0)) << 52);
}

/// A number that is not negative, with a double's precision and next to no limit on its size.
class Wide {
 public:
  constexpr Wide() = default;
  explicit Wide(double value) : Wide(value == 0 ? Wide() : Wide(value, 0)) {}

  /// e^x.
  static Wide exp(double x) {
    if (x == -std::numeric_limits<double>::infinity()) return {};
    const double blocks = std::round(x / kNatsPerBlock);
    return {std::exp(x - blocks * kNatsPerBlock), static_cast<std::int64_t>(blocks)};
  }
  double log() const { return std::log(fraction_) + static_cast<double>(blocks_) * kNatsPerBlock; }
  /// 0 or infinity if it is out of range.
  double value() const {
    if (blocks_ == 0 || blocks_ < -2) return blocks_ == 0 ? fraction_ : 0;
    return std::ldexp(fraction_, blocks_ > 2 ? 4096 : static_cast<int>(blocks_) * kBlockBits);
  }
  Wide times_power_of_two(std::int64_t exponent) const {
    return *this * Wide(power_of_two(static_cast<double>(exponent % kBlockBits)), exponent / kBlockBits);
  }
  bool is_zero() const { return fraction_ == 0; }

  friend Wide operator*(Wide a, Wide b) {
    return a.is_zero() || b.is_zero() ? Wide() : Wide(a.fraction_ * b.fraction_, a.blocks_ + b.blocks_);
  }
  /// `b` is not zero.
  friend Wide operator/(Wide a, Wide b) { return a * Wide(1 / b.fraction_, -b.blocks_); }
  friend Wide operator+(Wide a, Wide b) {
    if (a.blocks_ < b.blocks_) std::swap(a, b);
    if (a.blocks_ - b.blocks_ > 1) return a;
    a.fraction_ += a.blocks_ == b.blocks_ ? b.fraction_ : b.fraction_ * (1 / kBlock);
    return a.fraction_ < kLargest ? a : Wide(a.fraction_, a.blocks_);
  }
  Wide& operator+=(Wide other) { return *this = *this + other; }
  Wide& operator*=(Wide other) { return *this = *this * other; }
  friend bool operator<(Wide a, Wide b) {
    return a.blocks_ != b.blocks_ ? a.blocks_ < b.blocks_ : a.fraction_ < b.fraction_;
  }

 private:
  // The exponent moves in whole blocks, so that most operations need not touch it.
  static constexpr int kBlockBits = 512;
  static constexpr double kBlock = 0x1p512;
  static constexpr double kLargest = 0x1p256;
  static constexpr double kNatsPerBlock = kBlockBits * std::numbers::ln2;

  Wide(double fraction, std::int64_t blocks) : fraction_(fraction), blocks_(blocks) {
    for (; fraction_ >= kLargest; ++blocks_) fraction_ *= 1 / kBlock;
    for (; fraction_ < 1 / kLargest; --blocks_) fraction_ *= kBlock;
  }

  double fraction_ = 0;
  std::int64_t blocks_ = std::numeric_limits<std::int64_t>::min() / 4;
};

}  // namespace robustalign::detail
