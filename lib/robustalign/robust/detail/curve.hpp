#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace robustalign::detail {

inline constexpr int kCoefficients = 16;

/// A score on one part of the interval, as a Bernstein polynomial in log t. It is in fixed point, so
/// that paths with the same moves have the same coefficients whatever their order.
struct Piece {
  std::array<std::int64_t, kCoefficients> coefficients{};

  bool operator==(const Piece&) const = default;
  Piece& operator+=(const Piece& other) {
    // Given a plain loop, GCC keeps a running sum in sixteen scalars, most of them on the stack.
    using Two [[gnu::vector_size(16), gnu::aligned(8), gnu::may_alias]] = std::int64_t;
    for (int k = 0; k < kCoefficients; k += 2)
      reinterpret_cast<Two&>(coefficients[k]) += reinterpret_cast<const Two&>(other.coefficients[k]);
    return *this;
  }
};

/// A score over the whole interval. Most intervals need one piece.
using Curve = std::span<Piece>;
using ConstCurve = std::span<const Piece>;

inline std::int64_t at_low(ConstCurve curve) {
  return curve.front().coefficients.front();
}
inline std::int64_t at_high(ConstCurve curve) {
  return curve.back().coefficients.back();
}

inline void add(ConstCurve a, ConstCurve b, Curve sum) {
  for (std::size_t p = 0; p < sum.size(); ++p) {
    Piece piece = a[p];
    sum[p] = piece += b[p];
  }
}

/// Raises each coefficient to the other's, where that is greater.
inline void raise_to(Curve curve, ConstCurve other) {
  for (std::size_t p = 0; p < curve.size(); ++p) {
    for (int k = 0; k < kCoefficients; ++k) {
      curve[p].coefficients[k] = std::max(curve[p].coefficients[k], other[p].coefficients[k]);
    }
  }
}

/// Whether a exceeds b by more than `margin` at every distance.
bool exceeds(ConstCurve a, ConstCurve b, std::int64_t margin);

/// Curves of one length, in one block of memory.
class CurveList {
 public:
  CurveList() = default;
  explicit CurveList(std::size_t pieces, std::size_t count = 0) : pieces_(pieces), data_(pieces * count) {}

  std::size_t size() const { return pieces_ == 1 ? data_.size() : data_.size() / pieces_; }  // dividing is slow
  Curve operator[](std::size_t index) { return {data_.data() + index * pieces_, pieces_}; }
  ConstCurve operator[](std::size_t index) const { return {data_.data() + index * pieces_, pieces_}; }
  void push_back(ConstCurve curve) {
    for (const Piece& piece : curve) data_.push_back(piece);
  }
  void reserve(std::size_t count) { data_.reserve(count * pieces_); }
  void clear() { data_.clear(); }
  double bytes() const { return static_cast<double>(data_.capacity() * sizeof(Piece)); }

 private:
  std::size_t pieces_ = 1;
  std::vector<Piece> data_;
};

}  // namespace robustalign::detail
