// The forward sums, and then their derivatives by the chain rule, row by row in reverse.
#include "gradient.hpp"

#include <robustalign/ensemble/detail/learned/composition.hpp>
#include <robustalign/support/detail/flush_to_zero.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace robustalign::tools {
namespace {

struct States {
  double match = 0;
  double short_down = 0;
  double long_down = 0;
  double short_right = 0;
  double long_right = 0;

  double down() const { return short_down + long_down; }
  double gaps() const { return down() + short_right + long_right; }
};

/// From index 1, with no way to skip a residue that must be matched.
std::vector<ResidueWeights> constrained(const ResidueWeights* given, int length, const std::int32_t* partners) {
  std::vector<ResidueWeights> weights(length + 2);
  std::copy_n(given, length, weights.begin() + 1);
  if (partners == nullptr) return weights;
  bool passed = false;
  for (int k = 1; k <= length; passed |= partners[k++ - 1] >= 0) {
    if (passed) weights[k].start = 0;
    if (partners[k - 1] >= 0) weights[k].short_skip = weights[k].long_skip = 0;
  }
  passed = false;
  for (int k = length; k >= 1; passed |= partners[k-- - 1] >= 0) {
    if (passed) weights[k].end = 0;
  }
  return weights;
}

/// Rows and columns count from 1.
class Sums {
 public:
  explicit Sums(const GradientProblem& problem)
      : problem_(problem),
        a_(constrained(problem.a, problem.m, problem.partners_a)),
        b_(constrained(problem.b, problem.n, problem.partners_b)),
        rows_(problem.m + 2, {1, problem.n}) {
    kept_cells.resize(std::max(kept_cells.size(), (problem.m + 1UL) * (problem.n + 1UL)));
    if (problem.partners_a == nullptr) return;
    for (int i = 1; i <= problem.m; ++i) rows_[i].first = std::max(rows_[i - 1].first, problem.partners_a[i - 1] + 1);
    for (int i = problem.m - 1; i >= 1; --i)
      rows_[i].last = problem.partners_a[i] >= 0 ? problem.partners_a[i] : rows_[i + 1].last;
  }

  double forward() {
    std::fill_n(row(0), problem_.n + 1, States{});
    double largest = 1;
    double z = 0;  // in the scale of the row
    for (int i = 1; i <= problem_.m; ++i) {
      Row& at = rows_[i];
      at.rescale = 1 / std::max(largest, 1.0);
      at.log_scale = rows_[i - 1].log_scale + std::log(at.rescale);
      std::fill(row(i) + at.first - 1, row(i) + rows_[i + 1].last + 1, States{});
      const ResidueWeights a = a_[i];
      const double start = a.start * std::exp(at.log_scale);
      const States* const above = row(i - 1);
      States* const cells = row(i);
      double endings = 0;
      double turning = 0;  // of the cell to the left, without its long_down
      States left;
      largest = 0;
      for (int j = at.first; j <= at.last; ++j) {
        const ResidueWeights& b = b_[j];
        const double leaving = above[j].match * a_[i - 1].after * b.after;
        left = {odds(i, j) *
                    (at.rescale * (above[j - 1].match + a.before * b.before * above[j - 1].gaps()) + start * b.start),
                at.rescale * a.short_skip * (a.short_open * leaving + above[j].short_down),
                at.rescale * a.long_skip * (a.long_open * leaving + above[j].long_down),
                b.short_skip * (b.short_open * (turning + problem_.touch * left.long_down) + left.short_right),
                b.long_skip * (b.long_open * turning + problem_.long_turn * left.long_down + left.long_right)};
        cells[j] = left;
        turning = left.match * a.after * b.after + problem_.touch * left.short_down;
        endings += left.match * b.end;
        largest = std::max(largest, left.match);
      }
      z = z * at.rescale + endings * a.end;
    }
    return log_z_ = std::log(z) - rows_[problem_.m].log_scale;
  }

  void backward(const Gradient& gradient) {
    std::fill_n(gradient.odds, static_cast<std::size_t>(problem_.m) * problem_.n, 0.0);
    std::vector<ResidueWeights> uses_a(a_.size());
    std::vector<ResidueWeights> uses_b(b_.size());
    double touches = 0;
    double long_turns = 0;
    // What the row below adds to the derivatives by this row's sums.
    std::vector<Passed> from_below(problem_.n + 2);
    std::vector<Passed> to_above(problem_.n + 2);
    for (int i = problem_.m; i >= 1; --i) {
      const Row at = rows_[i];
      const ResidueWeights a = a_[i];
      const double start = a.start * std::exp(at.log_scale);
      const double end = a.end * std::exp(-at.log_scale - log_z_);
      const States* const above = row(i - 1);
      const States* const cells = row(i);
      std::ranges::fill(to_above, Passed{});
      ResidueWeights use{};
      States by;  // the derivatives of ln Z; on entry to the loop, those of the cell to the right
      for (int j = at.last; j >= at.first; --j) {
        const ResidueWeights& b = b_[j];
        const ResidueWeights& next = b_[j + 1];
        const States cell = cells[j];
        const Passed below = from_below[j];
        const double by_short = by.short_right * next.short_skip;
        const double by_long = by.long_right * next.long_skip;
        const double by_turning = by_short * next.short_open + by_long * next.long_open;
        const double leaving = cell.match * a.after * b.after;
        const double turning = leaving + problem_.touch * cell.short_down;
        const double by_long_touch = by_short * next.short_open * problem_.touch;
        by = {below.match + (by_turning + below.leaving) * a.after * b.after + end * b.end,
              below.gaps + below.short_down + by_turning * problem_.touch,
              below.gaps + below.long_down + by_long_touch + by_long * problem_.long_turn, below.gaps + by_short,
              below.gaps + by_long};

        const double by_before = by.match * odds(i, j);
        Passed& diagonal = to_above[j - 1];
        diagonal.match = by_before * at.rescale;
        diagonal.gaps = diagonal.match * a.before * b.before;
        Passed& up = to_above[j];
        up.short_down = by.short_down * at.rescale * a.short_skip;
        up.long_down = by.long_down * at.rescale * a.long_skip;
        up.leaving = up.short_down * a.short_open + up.long_down * a.long_open;

        ResidueWeights& use_b = uses_b[j];
        const auto count = [&](double ResidueWeights::*weight, double uses) {
          use.*weight += uses;
          use_b.*weight += uses;
        };
        gradient.odds[(i - 1L) * problem_.n + j - 1] = by.match * cell.match;
        count(&ResidueWeights::after, leaving * (by_turning + below.leaving));
        count(&ResidueWeights::before, diagonal.gaps * above[j - 1].gaps());
        count(&ResidueWeights::start, by_before * start * b.start);
        count(&ResidueWeights::end, cell.match * end * b.end);
        const double left_above = above[j].match * a_[i - 1].after * b.after;
        use.short_open += up.short_down * a.short_open * left_above;
        use.long_open += up.long_down * a.long_open * left_above;
        use.short_skip += by.short_down * cell.short_down;
        use.long_skip += by.long_down * cell.long_down;
        uses_b[j + 1].short_open += by_short * next.short_open * turning + by_long_touch * cell.long_down;
        uses_b[j + 1].long_open += by_long * next.long_open * turning;
        use_b.short_skip += by.short_right * cell.short_right;
        use_b.long_skip += by.long_right * cell.long_right;
        touches += by_turning * problem_.touch * cell.short_down + by_long_touch * cell.long_down;
        long_turns += by_long * problem_.long_turn * cell.long_down;
      }
      uses_a[i] = use;
      std::swap(from_below, to_above);
    }
    std::copy_n(uses_a.begin() + 1, problem_.m, gradient.a);
    std::copy_n(uses_b.begin() + 1, problem_.n, gradient.b);
    gradient.turns[0] = touches;
    gradient.turns[1] = long_turns;
  }

 private:
  struct Row {
    /// No alignment leaves these columns.
    int first;
    int last;
    /// Takes the row above to this row's scale.
    double rescale = 1;
    double log_scale = 0;
  };
  struct Passed {
    double match = 0;
    double gaps = 0;
    double leaving = 0;
    double short_down = 0;
    double long_down = 0;
  };

  States* row(int i) const { return &kept_cells[i * (problem_.n + 1UL)]; }
  double odds(int i, int j) const {
    if (problem_.partners_a != nullptr && problem_.partners_a[i - 1] != j - 1 &&
        (problem_.partners_a[i - 1] != kAnyPartner || problem_.partners_b[j - 1] != kAnyPartner)) {
      return 0;
    }
    return problem_.odds[(i - 1L) * problem_.n + j - 1];
  }

  const GradientProblem& problem_;
  std::vector<ResidueWeights> a_;
  std::vector<ResidueWeights> b_;
  std::vector<Row> rows_;
  static inline thread_local std::vector<States> kept_cells;
  double log_z_ = 0;
};

}  // namespace

double log_z_with_gradient(const GradientProblem* problem, const Gradient* gradient) {
  const detail::FlushToZero flush;
  Sums sums(*problem);
  const double log_z = sums.forward();
  sums.backward(*gradient);
  return log_z;
}

void write_composition(const std::uint8_t* codes, std::int32_t length, const float* background, std::int32_t residues,
                       float* expected) {
  std::ranges::copy(detail::expected_composition({codes, codes + length}, {background, background + residues}),
                    expected);
}

}  // namespace robustalign::tools
