// Takes the derivative of ln Z by every sum of sankoff_inside.hpp, in reverse order. A term's
// probability is its value times the derivative by the sum that it is part of.
#include <robustalign/rna/detail/sankoff_outside.hpp>

#include <robustalign/rna/detail/sankoff_inside.hpp>
#include <robustalign/support/detail/flush_to_zero.hpp>

namespace robustalign::detail {
namespace {

template <class Real>
class SankoffOutside {
 public:
  explicit SankoffOutside(const SankoffInside<Real>& inside)
      : inside_(inside),
        band_(inside.band),
        table_(band_),
        by_all_(band_.places()),
        by_down_(inside.problem.grid.n() + 1),
        by_enclosed_(inside.closings.size()),
        unpaired_(band_.places()) {
    const Grid& grid = inside.problem.grid;
    by_all_[band_.place(grid.m(), grid.n())] = Real(1) / inside.z;
    for (const SankoffProblem::Opening& opening : inside.problem.openings) {
      for (const int c : opening.candidates) by_all_[inside.inner_end(c)] = inside.weight(c) * by_enclosed_[c];
      inside.fill(opening, table_);
      sweep_back(opening);
    }
  }

  Real unpaired_probability(int place) const { return unpaired_[place]; }
  Real candidate_probability(std::size_t c) const { return inside_.closings[c].enclosed * by_enclosed_[c]; }
  /// What underflowed inside matters only if some derivative is huge.
  Real sum_of_derivatives() const { return total_; }

 private:
  /// Leaves by_all_ and by_down_ at zero for the next opening.
  void sweep_back(const SankoffProblem::Opening& opening) {
    const Real open = inside_.open;
    const Real extend = inside_.extend;
    const Real* const all = table_.all.data();
    Real total{};
    for (int x = opening.to.i; x >= opening.from.i; --x) {
      const int row = band_.place(x, 0);
      const int first = inside_.first(opening, x);
      Real right{};
      for (int y = inside_.last(opening, x); y >= first; --y) {
        const Real own = std::exchange(by_all_[row + y], Real{});
        const Real match = own + open * (by_down_[y] + right);
        by_down_[y] = own + extend * by_down_[y] + open * right;
        right = own + extend * right;
        total += match;
        if (x == opening.from.i) continue;
        if (y > inside_.first(opening, x - 1) && y - 1 <= band_.last(x - 1)) {
          const int diagonal = band_.place(x - 1, y - 1);
          const Real through = match * inside_.unpaired(x, y);
          by_all_[diagonal] += through;
          unpaired_[row + y] += through * all[diagonal];
        }
        inside_.for_each_closing(opening, row + y, [&](int c, const auto& closing) {
          by_enclosed_[c] += all[closing.before] * match;
          by_all_[closing.before] += closing.enclosed * match;
        });
      }
    }
    std::fill(by_down_.begin() + opening.from.j, by_down_.begin() + opening.to.j + 1, Real{});
    total_ += total;
  }

  const SankoffInside<Real>& inside_;
  const Band& band_;
  SankoffTable<Real> table_;
  std::vector<Real> by_all_;
  /// Of the row below, by column.
  std::vector<Real> by_down_;
  std::vector<Real> by_enclosed_;
  std::vector<Real> unpaired_;
  Real total_{};
};

}  // namespace

template <class Real>
std::optional<SankoffProbabilities> sankoff_probabilities(const SankoffProblem& problem) {
  constexpr bool kLimited = std::is_same_v<Real, double>;
  const FlushToZero flush;
  const SankoffInside<Real> inside(problem, problem.scoring.beta);
  if constexpr (kLimited) {
    if (!(inside.z > 1e-250 && inside.z < 1e250)) return std::nullopt;
  }
  const SankoffOutside<Real> outside(inside);
  if constexpr (kLimited) {
    if (!(outside.sum_of_derivatives() < 1e280)) return std::nullopt;
  }
  SankoffProbabilities result{Wide(inside.z).log()};
  for (int place = 0; place < problem.band.places(); ++place)
    result.by_place.push_back(Wide(outside.unpaired_probability(place)).value());
  for (std::size_t c = 0; c < problem.candidates.size(); ++c) {
    const double probability =
        result.by_candidate.emplace_back(std::min(1.0, Wide(outside.candidate_probability(c)).value()));
    for (const ResiduePair end : {problem.candidates[c].left, problem.candidates[c].right})
      result.by_place[problem.band.place(end.i + 1, end.j + 1)] += probability;
  }
  return result;
}

template std::optional<SankoffProbabilities> sankoff_probabilities<double>(const SankoffProblem&);
template std::optional<SankoffProbabilities> sankoff_probabilities<Wide>(const SankoffProblem&);

}  // namespace robustalign::detail
