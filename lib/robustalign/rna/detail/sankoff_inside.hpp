#pragma once

#include <robustalign/rna/detail/sankoff_problem.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/wide.hpp>

// Gotoh's recurrence as in grid.hpp, with one more way to end in a match: by closing a pair match. Point (x, y) lies
// after x bases of a and y of b, and the paths of an opening start with match = 1 at its point `from`.
//
//   match(x, y) = all(x - 1, y - 1) * unpaired(x, y)
//                 + sum over the pair matches c that end here of all(before c) * enclosed(c)
//   down(x, y)  = open * match(x - 1, y) + extend * down(x - 1, y)
//   right(x, y) = open * (match(x, y - 1) + down(x, y - 1)) + extend * right(x, y - 1)
//   all(x, y)   = match(x, y) + down(x, y) + right(x, y)
//   enclosed(c) = weight(c) * all(the point before c's right end), over the paths from c's left end
//
// Each opening has its own table, made after those of the openings within it. An alignment with a
// structure has one path, so this counts each once, where the paper's equation 5 does not.
//
// With free end gaps, or locally, only the outermost table differs. As in grid.hpp, `all` there also holds the path
// that starts with the next pair, and Z is 1 for the empty alignment and each match(x, y) times its overhang.
namespace robustalign::detail {

/// The max-plus semiring: with it, the sum of the weights becomes the best score.
struct BestScore {
  double score = -std::numeric_limits<double>::infinity();

  static BestScore exp(double x) { return {x}; }
  friend BestScore operator*(BestScore a, BestScore b) { return {a.score + b.score}; }
  friend BestScore operator+(BestScore a, BestScore b) { return {std::max(a.score, b.score)}; }
  BestScore& operator+=(BestScore other) { return *this = *this + other; }
};

/// The sums of the paths from one opening, by the places of the band.
template <class Real>
struct SankoffTable {
  explicit SankoffTable(const Band& band) : cells(band.places()), all(band.places()) {}

  std::vector<Cell<Real>> cells;
  std::vector<Real> all;
};

template <class Real>
struct SankoffInside {
  using Opening = SankoffProblem::Opening;

  /// A candidate as the inner loop wants it.
  struct Closing {
    ResiduePair left;
    /// The place of the point before the left end.
    int before;
    Real enclosed;
  };

  SankoffInside(const SankoffProblem& given, double beta_used)
      : problem(given),
        band(given.band),
        beta(beta_used),
        open(Real::exp(-beta * given.scoring.gaps.open)),
        extend(Real::exp(-beta * given.scoring.gaps.extend)) {
    for (const double score : problem.scoring.unpaired.scores()) letters.push_back(Real::exp(beta * score));
    closings.reserve(problem.candidates.size());
    for (const PairMatch& match : problem.candidates)
      closings.push_back({match.left, band.place(match.left.i, match.left.j), Real{}});
    SankoffTable<Real> table(band);
    for (auto opening = problem.openings.rbegin(); opening != problem.openings.rend(); ++opening) {
      fill(*opening, table);
      for (const int c : opening->candidates) closings[c].enclosed = weight(c) * table.all[inner_end(c)];
    }
    if (!problem.has_free_ends(problem.openings[0])) {
      z = table.all[band.place(problem.grid.m(), problem.grid.n())];
      return;
    }
    z = Real::exp(0);
    for_each_ending(table, [&](ResiduePair, Real term) { z += term; });
  }

  Real starting(int x, int y) const { return Real::exp(beta * problem.overhang_score(x, y)); }
  Real ending(int x, int y) const { return starting(problem.grid.m() - x, problem.grid.n() - y); }
  /// Calls visit(point, the sum of the whole paths whose last pair leads there), from the outermost table.
  template <class Visit>
  void for_each_ending(const SankoffTable<Real>& table, Visit visit) const {
    for (int x = 1; x <= problem.grid.m(); ++x) {
      for (int y = band.first(x); y <= band.last(x); ++y)
        visit(ResiduePair{x, y}, table.cells[band.place(x, y)].match * ending(x, y));
    }
  }

  Real weight(int candidate) const { return Real::exp(beta * problem.scores[candidate]); }
  int inner_end(int candidate) const {
    return band.place(problem.candidates[candidate].right.i, problem.candidates[candidate].right.j);
  }
  /// Of the match that leads to point (x, y).
  Real unpaired(int x, int y) const {
    return letters[problem.grid.a[x - 1] * code_count(Alphabet::nucleotide) + problem.grid.b[y - 1]];
  }
  int first(const Opening& opening, int x) const { return std::max(band.first(x), opening.from.j); }
  int last(const Opening& opening, int x) const { return std::min(band.last(x), opening.to.j); }

  /// Calls visit(candidate, closing) for the pair matches that end at a place and lie within the opening.
  /// Their left ends fall, so the first one above the opening ends the search.
  template <class Visit>
  void for_each_closing(const Opening& opening, int place, Visit visit) const {
    const int end = problem.first_candidate[place + 1];
    for (int c = problem.first_candidate[place]; c < end && closings[c].left.i >= opening.from.i; ++c) {
      if (closings[c].left.j >= opening.from.j) visit(c, closings[c]);
    }
  }

  /// Needs enclosed(c) of the candidates within the opening. The table may hold another opening's sums: a place is
  /// written before it is read.
  void fill(const Opening& opening, SankoffTable<Real>& table) const {
    heed_cancellation();
    Cell<Real>* const cells = table.cells.data();
    Real* const all = table.all.data();
    const Real open_gap = open;
    const Real extend_gap = extend;
    const bool free_ends = problem.has_free_ends(opening);
    for (int x = opening.from.i; x <= opening.to.i; ++x) {
      const int row = band.place(x, 0);
      const int above = x > opening.from.i ? band.place(x - 1, 0) : 0;
      const int end = last(opening, x) + 1;
      Real right{};
      for (int y = first(opening, x); y < end; ++y) {
        Real match{};
        Real down{};
        if (x > opening.from.i) {
          if (y > opening.from.j) match = all[above + y - 1] * unpaired(x, y);
          for_each_closing(opening, row + y,
                           [&](int, const Closing& closing) { match += all[closing.before] * closing.enclosed; });
          down = cells[above + y].match * open_gap + cells[above + y].down * extend_gap;
        } else if (y == opening.from.j && !free_ends) {
          match = Real::exp(0);
        }
        cells[row + y] = {match, down, right};
        all[row + y] = match + down + right;
        if (free_ends) all[row + y] += starting(x, y);
        right = (match + down) * open_gap + right * extend_gap;
      }
      // What the next row reads beyond this one holds no path.
      all[row + first(opening, x) - 1] = {};
      for (int y = end; x < opening.to.i && y <= last(opening, x + 1); ++y) {
        cells[row + y] = {};
        all[row + y] = {};
      }
    }
  }

  const SankoffProblem& problem;
  const Band& band;
  double beta;
  Real open;
  Real extend;
  std::vector<Real> letters;
  std::vector<Closing> closings;
  Real z{};
};

}  // namespace robustalign::detail
