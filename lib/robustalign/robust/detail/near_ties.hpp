#pragma once

#include <robustalign/robust/detail/move_curves.hpp>

#include <memory>

namespace robustalign::detail {

enum class Lead {
  /// The same score under every scoring.
  tied,
  /// More under every scoring.
  wins,
  neither
};

/// Settles comparisons that fall within the error of the curves, from the counts of the two paths'
/// moves, in 113-bit arithmetic. What is left as a tie is 1e-14 for each move that differs: the
/// model's own numbers have no more digits. Safe to share between threads.
class NearTies {
 public:
  explicit NearTies(const MoveCurves& curves);
  ~NearTies();
  NearTies(const NearTies&) = delete;
  NearTies& operator=(const NearTies&) = delete;

  /// Of `first` over `second`.
  Lead compare(const Grid& grid, const Alignment& first, const Alignment& second) const;

 private:
  class PreciseCurves;
  const MoveCurves& curves_;
  /// By corner.
  std::vector<std::unique_ptr<PreciseCurves>> precise_;
};

}  // namespace robustalign::detail
