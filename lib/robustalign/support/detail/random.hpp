#pragma once

#include <cstdint>
#include <limits>
#include <utility>

namespace robustalign::detail {

/// SplitMix64 (Steele, Lea and Flood 2014). It starts at no cost, so each sample or job has a
/// stream of its own, and no result depends on which thread ran it.
class Random {
 public:
  using result_type = std::uint64_t;

  Random(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed + kIncrement) + stream)) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }
  result_type operator()() { return mix(state_ += kIncrement); }

  /// In [0, 1).
  double uniform() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }
  /// In [0, count).
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(uniform() * static_cast<double>(count)); }

  /// std::shuffle differs between libraries.
  template <class Items>
  void shuffle(Items& items) {
    for (std::size_t k = items.size(); k > 1; --k) std::swap(items[k - 1], items[below(k)]);
  }

  static constexpr std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
  }

 private:
  static constexpr std::uint64_t kIncrement = 0x9E3779B97F4A7C15;
  std::uint64_t state_;
};

}  // namespace robustalign::detail
