#pragma once

#include <robustalign/model/rate_model.hpp>
#include <robustalign/pairwise/detail/completions.hpp>
#include <robustalign/robust/detail/curve.hpp>

namespace robustalign::detail {

/// The score of each move through the grid, as a curve over an interval of distances.
///
/// Moves are numbered: the pairs of codes, row-major; then a gap's opening; then its extension.
/// A position u from 0 to 1 runs through the interval evenly in log t.
class MoveCurves {
 public:
  MoveCurves(const ScoringFamily& family, PamRange range);

  const ScoringFamily& family() const { return family_; }
  PamRange range() const { return range_; }
  std::size_t pieces() const { return pieces_; }
  int codes() const { return codes_; }
  int open_move() const { return codes_ * codes_; }
  int extend_move() const { return open_move() + 1; }
  int move_count() const { return open_move() + 2; }

  ConstCurve of_move(int move) const { return curves_[move]; }
  /// Sets `curve` to the score of a stretch of a path.
  void sum(const Grid& grid, std::span<const ResiduePair> pairs, Gaps gaps, Curve curve) const;
  std::vector<Piece> of(const Grid& grid, const Alignment& alignment) const;

  /// Steps of fixed point in a score of 1.
  double scale() const { return scale_; }
  /// No score or cost is larger.
  double largest() const { return largest_; }
  /// In steps: the difference of two paths' curves is within this of the true one.
  std::int64_t margin(const Grid& grid) const { return 2 * error_ * (grid.m() + grid.n() + 1); }

  double distance_at(double u) const;
  double position_of(Pam distance) const;
  /// In units of score.
  double value(ConstCurve curve, double u) const;

  /// The score of every move at one distance.
  std::vector<double> sample(double distance) const;

 private:
  /// False if the pieces are too long for their degree.
  bool fit();

  ScoringFamily family_;
  PamRange range_;
  int codes_;
  std::size_t pieces_ = 1;
  double scale_ = 1e11;
  double largest_ = 0;
  std::int64_t error_ = 0;
  CurveList curves_;
};

}  // namespace robustalign::detail
