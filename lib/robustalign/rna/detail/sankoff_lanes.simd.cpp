// The vector twin of sankoff_inside.hpp and sankoff_outside.cpp. Openings that begin in one row cannot lie
// within each other, so neighbours share one pass over the table, with a lane for each. A lane holds zeros
// left of its own opening.
//
// The pass covers the bounding box of the group. Past its own opening a lane has sums that no candidate reads, and so
// their derivatives are 0. A pair match that begins left of a lane's opening meets one of its zeros, and adds nothing.
// So no lane needs a mask. The doubles are not scaled; run() checks their range.
#include <robustalign/rna/detail/sankoff_lanes.hpp>

#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/flush_to_zero.hpp>
#include <robustalign/support/detail/scratch.hpp>
#include <robustalign/support/detail/vector_target.hpp>

#include <algorithm>
#include <cmath>

#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "robustalign/rna/detail/sankoff_lanes.simd.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace robustalign::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

class SankoffLanes {
 public:
  explicit SankoffLanes(const SankoffProblem& problem)
      : problem_(problem),
        band_(problem.band),
        lanes_(hn::Lanes(Tag())),
        open_(std::exp(-problem.scoring.beta * problem.scoring.gaps.open)),
        extend_(std::exp(-problem.scoring.beta * problem.scoring.gaps.extend)),
        memory_(table_size() * sizeof(double)) {
    std::fill_n(memory_.as<double>(), table_size(), 0.0);
    for (const double score : problem.scoring.unpaired.scores())
      letters_.push_back(std::exp(problem.scoring.beta * score));
    for (int length = 0; length <= std::min(problem.grid.m(), problem.grid.n()); ++length)
      overhangs_.push_back(std::exp(problem.scoring.beta * problem.overhang_score(length, length)));
    closings_.reserve(problem.candidates.size());
    for (const PairMatch& match : problem.candidates)
      closings_.push_back({match.left, band_.place(match.left.i, match.left.j)});
    for (const Opening& opening : problem.openings) {
      if (groups_.empty() || groups_.back().from.i != opening.from.i || groups_.back().count == lanes_) {
        groups_.push_back({&opening, 0, opening.from, opening.to});
      }
      Group& group = groups_.back();
      ++group.count;
      group.to = {std::max(group.to.i, opening.to.i), std::max(group.to.j, opening.to.j)};
    }
  }

  std::optional<SankoffSums> run() {
    for (auto group = groups_.rbegin(); group != groups_.rend(); ++group) {
      fill(*group);
      for_each_candidate(*group, [&](int c, std::size_t end) { closings_[c].enclosed = weight(c) * all()[end]; });
    }
    const std::size_t corner = band_.place(problem_.grid.m(), problem_.grid.n()) * lanes_;
    const bool global = problem_.grid.mode == Mode::global;
    if (global) z_ = all()[corner];
    const double z = z_;
    if (!(z > 1e-250 && z < 1e250)) return std::nullopt;

    if (global) by_all()[corner] = 1 / z;
    double derivatives = 0;
    for (const Group& group : groups_) {
      for_each_candidate(group, [&](int c, std::size_t end) { by_all()[end] = weight(c) * closings_[c].by_enclosed; });
      if (group.from.i > 0) fill(group);  // the whole grid's table was made last
      derivatives += sweep_back(group);
    }
    if (!(derivatives < 1e280)) return std::nullopt;  // what underflowed inside matters only if some derivative is huge

    SankoffSums sums{std::log(z)};
    for (int place = 0; place < band_.places(); ++place) sums.unpaired.push_back(total(load(unpaired(), place)));
    for (const Closing& closing : closings_) sums.by_candidate.push_back(closing.enclosed * closing.by_enclosed);
    const auto is_finite = [](double value) { return std::isfinite(value); };
    if (!std::ranges::all_of(sums.unpaired, is_finite) || !std::ranges::all_of(sums.by_candidate, is_finite))
      return std::nullopt;
    return sums;
  }

 private:
  using Tag = hn::CappedTag<double, 8>;
  using Vector = hn::Vec<Tag>;
  using Opening = SankoffProblem::Opening;

  /// Neighbouring openings, with the points that bound them all.
  struct Group {
    const Opening* openings;
    std::size_t count;
    ResiduePair from;
    ResiduePair to;
  };

  struct Closing {
    ResiduePair left;
    int before;
    double enclosed = 0;
    double by_enclosed = 0;
  };

  // Three tables by place, then one by column; each entry is a vector.
  std::size_t table_size() const { return (3UL * band_.places() + problem_.grid.n() + 1) * lanes_; }
  double* all() const { return memory_.as<double>(); }
  double* by_all() const { return all() + band_.places() * lanes_; }
  double* unpaired() const { return by_all() + band_.places() * lanes_; }
  double* downs() const { return unpaired() + band_.places() * lanes_; }

  static Vector load(const double* table, int index) { return hn::Load(Tag(), table + index * hn::Lanes(Tag())); }
  static void store(Vector value, double* table, int index) {
    hn::Store(value, Tag(), table + index * hn::Lanes(Tag()));
  }
  static Vector spread(double value) { return hn::Set(Tag(), value); }
  static double total(Vector value) { return hn::GetLane(hn::SumOfLanes(Tag(), value)); }

  double weight(int candidate) const { return std::exp(problem_.scoring.beta * problem_.scores[candidate]); }
  const double* letters_of_row(int x) const {
    return &letters_[problem_.grid.a[x - 1] * code_count(Alphabet::nucleotide)];
  }
  /// Unless end gaps are charged, an overhang weighs by its shorter side. The outermost opening has lane 0 to itself.
  Vector overhang(int of_a, int of_b, double factor = 1) const {
    return hn::IfThenElseZero(hn::FirstN(Tag(), 1), spread(factor * overhangs_[std::min(of_a, of_b)]));
  }
  int first(const Group& group, int x) const { return std::max(band_.first(x), group.from.j); }
  int last(const Group& group, int x) const { return std::min(band_.last(x), group.to.j); }

  /// Calls visit(candidate, the element of its lane at the point before its right end).
  template <class Visit>
  void for_each_candidate(const Group& group, Visit visit) const {
    for (std::size_t lane = 0; lane < group.count; ++lane) {
      for (const int c : group.openings[lane].candidates) {
        visit(c, band_.place(problem_.candidates[c].right.i, problem_.candidates[c].right.j) * lanes_ + lane);
      }
    }
  }

  /// What the inner loops read, as copies that their stores cannot alias.
  struct Pass {
    double* sums;
    double* downs;
    Closing* closings;
    const int* first_closing;
    const Code* b;
    ResiduePair from;
    bool free_ends;
  };

  /// Clears downs() in the group's columns.
  HWY_INLINE Pass begin_pass(const Group& group) {
    heed_cancellation();
    const Pass pass{all(),
                    downs(),
                    closings_.data(),
                    problem_.first_candidate.data(),
                    problem_.grid.b.data(),
                    group.from,
                    problem_.has_free_ends(group.openings[0])};
    for (int y = group.from.j; y <= group.to.j; ++y) store(hn::Zero(Tag()), pass.downs, y);
    return pass;
  }

  /// On reaching point (x, y), down_of[y] is down(x, y) and `right` is right(x, y).
  void fill(const Group& group) {
    const auto [sums, down_of, closings, first_closing, b, from, free_ends] = begin_pass(group);
    const Vector zero = hn::Zero(Tag());
    const Vector open = spread(open_);
    const Vector extend = spread(extend_);

    for (int x = from.i; x <= group.to.i; ++x) {
      const int row = band_.place(x, 0);
      const int begin = first(group, x);
      const int end = last(group, x) + 1;
      const bool top = x == from.i;
      const int above = top ? 0 : band_.place(x - 1, 0);
      const double* const letters = top ? nullptr : letters_of_row(x);
      if (top) {
        for (int y = begin; y < end; ++y) store(zero, sums, row + y);
        for (std::size_t lane = 0; lane < group.count && !free_ends; ++lane)
          sums[(row + group.openings[lane].from.j) * lanes_ + lane] = 1;
      }
      Vector right = zero;
      for (int y = begin; y < end; ++y) {
        Vector match = top     ? load(sums, row + y)
                       : y > 0 ? hn::Mul(load(sums, above + y - 1), spread(letters[b[y - 1]]))
                               : zero;
        for (int c = first_closing[row + y]; c < first_closing[row + y + 1] && closings[c].left.i >= from.i; ++c) {
          if (closings[c].left.j >= from.j)
            match = hn::MulAdd(load(sums, closings[c].before), spread(closings[c].enclosed), match);
        }
        const Vector down = load(down_of, y);
        const Vector match_or_down = hn::Add(match, down);
        store(hn::MulAdd(match, open, hn::Mul(down, extend)), down_of, y);
        store(hn::Add(match_or_down, right), sums, row + y);
        right = hn::MulAdd(right, extend, hn::Mul(match_or_down, open));
        if (!free_ends) continue;
        store(hn::Add(load(sums, row + y), overhang(x, y)), sums, row + y);
        z_ += hn::GetLane(hn::Mul(match, overhang(group.to.i - x, group.to.j - y)));
      }
      // What the next row reads beyond this one holds no path.
      store(zero, sums, row + begin - 1);
      for (int y = end; x < group.to.i && y <= last(group, x + 1); ++y) store(zero, sums, row + y);
    }
  }

  /// Leaves by_all() at zero for the next group, and returns the sum of the derivatives by the matches.
  /// On reaching point (x, y), by_down[y] is down'(x + 1, y) and `right` is right'(x, y + 1).
  double sweep_back(const Group& group) {
    const auto [sums, by_down, closings, first_closing, b, from, free_ends] = begin_pass(group);
    double* const by_sum = by_all();
    double* const alone = unpaired();
    const Vector zero = hn::Zero(Tag());
    const Vector open = spread(open_);
    const Vector extend = spread(extend_);

    Vector derivatives = zero;
    for (int x = group.to.i; x > from.i; --x) {
      const int row = band_.place(x, 0);
      const int above = band_.place(x - 1, 0);
      const int begin = first(group, x);
      const int above_first = first(group, x - 1);
      const int above_last = band_.last(x - 1);
      const double* const letters = letters_of_row(x);
      Vector right = zero;
      for (int y = last(group, x); y >= begin; --y) {
        const Vector own = load(by_sum, row + y);
        const Vector down = load(by_down, y);
        const Vector own_or_right = hn::MulAdd(right, open, own);
        Vector match = hn::MulAdd(down, open, own_or_right);
        if (free_ends) match = hn::Add(match, overhang(group.to.i - x, group.to.j - y, 1 / z_));
        store(zero, by_sum, row + y);
        store(hn::MulAdd(down, extend, own_or_right), by_down, y);
        right = hn::MulAdd(right, extend, own);
        derivatives = hn::Add(derivatives, match);
        if (y > above_first && y - 1 <= above_last) {
          const Vector through = hn::Mul(match, spread(letters[b[y - 1]]));
          store(hn::Add(load(by_sum, above + y - 1), through), by_sum, above + y - 1);
          store(hn::MulAdd(through, load(sums, above + y - 1), load(alone, row + y)), alone, row + y);
        }
        for (int c = first_closing[row + y]; c < first_closing[row + y + 1] && closings[c].left.i >= from.i; ++c) {
          Closing& closing = closings[c];
          if (closing.left.j < from.j) continue;
          closing.by_enclosed += total(hn::Mul(load(sums, closing.before), match));
          store(hn::MulAdd(spread(closing.enclosed), match, load(by_sum, closing.before)), by_sum, closing.before);
        }
      }
    }
    for (int y = first(group, from.i); y <= last(group, from.i); ++y) store(zero, by_sum, band_.place(from.i, y));
    return total(derivatives);
  }

  const SankoffProblem& problem_;
  const Band& band_;
  std::size_t lanes_;
  double open_;
  double extend_;
  /// With free ends, fill() adds to the empty alignment's 1.
  double z_ = 1;
  Scratch memory_;
  std::vector<double> overhangs_;
  std::vector<double> letters_;
  std::vector<Closing> closings_;
  std::vector<Group> groups_;
};

std::optional<SankoffSums> sankoff_lanes(const SankoffProblem& problem) {
  const FlushToZero flush;
  return SankoffLanes(problem).run();
}

}  // namespace robustalign::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace robustalign::detail {

std::optional<SankoffSums> sankoff_sums_in_lanes(const SankoffProblem& problem) {
  return ROBUSTALIGN_KERNEL(sankoff_lanes)(problem);
}

}  // namespace robustalign::detail
#endif
