#pragma once

#include <robustalign/sequence/detail/codes.hpp>

#include <algorithm>
#include <array>
#include <numeric>

namespace robustalign::detail {

/// The rows' bases in two columns. Codes are A, C, G and U, then the ambiguous ones.
class PairTally {
 public:
  void add(Code first, Code second, double weight) {
    if (first < 4 && second < 4) by_bases_[4 * first + second] += weight;
  }

  double compatible() const {
    double sum = 0;
    for (const int kind : kKinds) sum += by_bases_[kind];
    return sum;
  }
  double incompatible() const { return std::accumulate(by_bases_.begin(), by_bases_.end(), -compatible()); }
  double strong() const { return by_bases_[6] + by_bases_[9]; }
  double wobbling() const { return by_bases_[11] + by_bases_[14]; }
  double commonest() const { return std::ranges::max(by_bases_); }
  int kinds() const {
    return static_cast<int>(std::ranges::count_if(kKinds, [&](int kind) { return by_bases_[kind] > 0; }));
  }
  /// Over each two compatible rows, in both orders: how many of the two bases differ.
  double differences() const {
    double sum = 0;
    for (const int one : kKinds) {
      for (const int other : kKinds)
        sum += by_bases_[one] * by_bases_[other] * ((one / 4 != other / 4 ? 1 : 0) + (one % 4 != other % 4 ? 1 : 0));
    }
    return sum;
  }

 private:
  /// AU, CG, GC, GU, UA and UG, as 4 * first + second.
  static constexpr std::array kKinds{3, 6, 9, 11, 12, 14};
  std::array<double, 16> by_bases_{};
};

}  // namespace robustalign::detail
