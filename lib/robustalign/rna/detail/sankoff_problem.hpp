#pragma once

#include <robustalign/pairwise/detail/grid.hpp>
#include <robustalign/rna/sankoff.hpp>

namespace robustalign::detail {

/// The points of the grid that an alignment may visit, as a run of columns in each row.
class Band {
 public:
  /// Around the likely matches of the letters alone; the whole grid if `threshold` is 0.
  Band(const Grid& grid, double threshold, const Limits& limits);

  /// Row x, from 0 to m, holds the points from first(x) to last(x), both included.
  int first(int x) const { return first_[x]; }
  int last(int x) const { return last_[x]; }
  bool holds_match(ResiduePair pair) const {
    return pair.j + 1 >= first_[pair.i + 1] && pair.j <= last_[pair.i] && pair.j + 1 <= last_[pair.i + 1];
  }

  /// A point's place in a table. Each row also has room for the point before its first, and for
  /// those up to one after the next row's last.
  int place(int x, int y) const { return row_start_[x] + y; }
  int places() const { return places_; }

 private:
  std::vector<int> first_;
  std::vector<int> last_;
  std::vector<int> row_start_;
  int places_ = 0;
};

/// What the recursions run over: the band, and the pair matches that pass the cutoff.
struct SankoffProblem {
  SankoffProblem(const FoldedRna& a, const FoldedRna& b, RnaScoring given, const RnaOptions& options);

  /// The pair matches that begin with the same match, and so enclose paths from the same point.
  struct Opening {
    /// The point after that match.
    ResiduePair from;
    /// No path inside goes past this point.
    ResiduePair to;
    std::vector<int> candidates;
  };

  /// Whether its paths start and end at any pair, with Grid::overhang(), and not at its corners.
  bool has_free_ends(const Opening& opening) const { return grid.mode != Mode::global && opening.from.i == 0; }
  double overhang_score(int of_a, int of_b) const {
    return -grid.overhang(of_a, of_b).cost(scoring.gaps.open, scoring.gaps.extend);
  }
  /// Of one that is made of these candidates.
  double score_of(const Alignment& pairs, std::span<const PairMatch> structure) const;

  Grid grid;
  RnaScoring scoring;
  Band band;
  /// By their right ends, and then by their left ends, falling.
  std::vector<PairMatch> candidates;
  std::vector<double> scores;
  /// By the place of the point after a right end: its first candidate.
  std::vector<int> first_candidate;
  /// In order; the first is the whole grid's, and has no candidates.
  std::vector<Opening> openings;
  /// The work of one pass over all of them.
  double steps = 0;
};

}  // namespace robustalign::detail
