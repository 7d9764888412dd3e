#pragma once

#include <robustalign/model/detail/position_table.hpp>
#include <robustalign/model/scoring_set.hpp>
#include <robustalign/pairwise/detail/completions.hpp>
#include <robustalign/robust/detail/kappa_surface.hpp>

namespace robustalign::detail {

/// The score of each move through the grid, as a curve over a set of scorings: for each of the set's corners in
/// turn, some pieces that cover the interval of distances.
///
/// Moves are numbered: the pairs of codes, row-major; then a gap's opening; then its extension.
/// A position u from 0 to 1 runs through the interval evenly in log t.
///
/// Scores by position have been through on_grid(). They are too many for a curve each, so there are no codes, and only
/// the gaps are moves. They count as rounded to scale(), so their curves are flat and have no error.
class MoveCurves {
 public:
  explicit MoveCurves(const ScoringSet& set);

  const std::vector<SetCorner>& corners() const { return corners_; }
  Alphabet alphabet() const { return alphabet_; }
  /// Whether a corner's scores change with the distance.
  bool varies(std::size_t corner) const { return range_.low < range_.high && corners_[corner].model() != nullptr; }
  /// How many corners in a row differ only in kappa, from this one on, if it is the first of them.
  int kappa_nodes(std::size_t corner) const { return kappa_ && corners_[corner].kappa ? kappa_->nodes() : 1; }
  /// If some corner has several of those.
  const KappaSurface& kappa_surface() const { return kappa_.value(); }
  PamRange range() const { return range_; }
  std::size_t pieces() const { return corner_pieces_ * corners_.size(); }
  std::size_t corner_pieces() const { return corner_pieces_; }
  ConstCurve part_of(ConstCurve curve, std::size_t corner) const {
    return curve.subspan(corner * corner_pieces_, corner_pieces_);
  }
  int codes() const { return codes_; }
  int open_move() const { return codes_ * codes_; }
  int extend_move() const { return open_move() + 1; }
  int move_count() const { return open_move() + 2; }

  bool by_position() const { return codes_ == 0; }
  /// For scores by position: that of the cell i * n + j at one corner; and its mean over the corners.
  double of_cell(std::size_t corner, std::size_t cell) const {
    const double score = tables_[corner][cell];
    return score == kForbidden ? stand_in_ : score;
  }
  double mean_of_cell(std::size_t cell) const {
    double sum = 0;
    for (std::size_t corner = 0; corner < tables_.size(); ++corner) sum += of_cell(corner, cell);
    return sum / static_cast<double>(tables_.size());
  }

  ConstCurve of_move(int move) const { return curves_[move]; }
  /// Sets `curve` to the score of a stretch of a path.
  void sum(const Grid& grid, std::span<const ResiduePair> pairs, Gaps gaps, Curve curve) const;
  std::vector<Piece> of(const Grid& grid, const Alignment& alignment) const;

  /// Whether a exceeds b by more than `margin` under every scoring of the set.
  bool beats(ConstCurve a, ConstCurve b, std::int64_t margin) const {
    return exceeds(a, b, margin) && (!kappa_ || exceeds_between_kappas(a, b, margin));
  }

  /// Units of fixed point in a score of 1.
  double scale() const { return scale_; }
  /// No score or cost is larger.
  double largest() const { return largest_; }
  /// In units of fixed point: the difference of two paths' curves is within this of the true one.
  std::int64_t margin(const Grid& grid) const { return 2 * error_ * (grid.m() + grid.n() + 1); }

  double distance_at(double u) const;
  double position_of(Pam distance) const;
  /// In units of score.
  double value(ConstCurve curve, std::size_t corner, double u) const;

  /// The score of every move at one distance.
  std::vector<double> sample(std::size_t corner, double distance) const;

 private:
  /// False if the pieces are too long for their degree.
  bool fit();
  /// Returns the greatest error.
  double fit_corner(std::size_t corner, const std::vector<std::vector<double>>& samples);
  double error_between_kappas(Interval kappa) const;
  bool exceeds_between_kappas(ConstCurve a, ConstCurve b, std::int64_t margin) const;

  std::vector<SetCorner> corners_;
  PamRange range_;
  Alphabet alphabet_;
  int codes_;
  std::optional<KappaSurface> kappa_;
  std::size_t corner_pieces_ = 1;
  double scale_ = 1e11;
  double largest_ = 0;
  std::int64_t error_ = 0;
  CurveList curves_;
  /// By corner, for scores by position.
  std::vector<std::span<const double>> tables_;
  double stand_in_ = 0;
};

/// A score for each move, as the grid's engines take them.
template <class T, class Round>
FixedScores<T> fixed_scores(const std::vector<double>& moves, Round round) {
  const std::size_t pairs = moves.size() - 2;
  FixedScores<T> scores{static_cast<int>(std::sqrt(pairs)), std::vector<T>(pairs), std::max<T>(0, -round(moves[pairs])),
                        std::max<T>(0, -round(moves[pairs + 1]))};
  std::transform(moves.begin(), moves.end() - 2, scores.match.begin(), round);
  return scores;
}

/// The same. If the moves are only the gaps, the pairs come from of_cell(i * n + j).
template <class T, class Round, class OfCell>
FixedScores<T> fixed_scores(const std::vector<double>& moves, Round round, const Grid& grid, OfCell of_cell) {
  FixedScores<T> scores = fixed_scores<T>(moves, round);
  if (!scores.match.empty()) return scores;
  scores.by_position = true;
  scores.codes = grid.n();
  scores.match.resize(grid.a.size() * grid.b.size());
  for (std::size_t cell = 0; cell < scores.match.size(); ++cell) scores.match[cell] = round(of_cell(cell));
  return scores;
}

}  // namespace robustalign::detail
