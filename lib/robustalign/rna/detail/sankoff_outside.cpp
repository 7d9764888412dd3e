// Takes the derivative of ln Z by every sum of sankoff_inside.hpp, in reverse order. A term's
// probability is its value times the derivative by the sum that it is part of. With ' for the derivative
// (by_ in the code), within one opening:
//
//   all'(x, y)   = unpaired(x + 1, y + 1) match'(x + 1, y + 1)
//                  + sum over the pair matches c that begin here of enclosed(c) match'(after c)
//                  + weight(c) enclosed'(c), if the opening's own candidate c has its right end next
//   right'(x, y) = all'(x, y) + extend * right'(x, y + 1)
//   down'(x, y)  = all'(x, y) + extend * down'(x + 1, y) + open * right'(x, y + 1)
//   match'(x, y) = all'(x, y) + open * (down'(x + 1, y) + right'(x, y + 1))
//   enclosed'(c) = sum over the openings around c of all(before c) match'(after c)
//
// It starts from all'(m, n) = 1 / Z; or with free ends, from overhang / Z in each match' of the outermost opening.
// The openings around c come before its own, so enclosed'(c) is complete in time. P(c) = enclosed(c) enclosed'(c).
#include <robustalign/rna/detail/sankoff_outside.hpp>

#include <robustalign/rna/detail/sankoff_inside.hpp>
#include <robustalign/rna/detail/sankoff_lanes.hpp>
#include <robustalign/support/detail/cancellation.hpp>

namespace robustalign::detail {
namespace {

class SankoffOutside {
 public:
  explicit SankoffOutside(const SankoffInside<Wide>& inside)
      : inside_(inside),
        band_(inside.band),
        table_(band_),
        by_all_(band_.places()),
        by_down_(inside.problem.grid.n() + 1),
        by_enclosed_(inside.closings.size()),
        unpaired_(band_.places()) {
    const Grid& grid = inside.problem.grid;
    if (grid.mode == Mode::global) by_all_[band_.place(grid.m(), grid.n())] = Wide(1) / inside.z;
    for (const SankoffProblem::Opening& opening : inside.problem.openings) {
      for (const int c : opening.candidates) by_all_[inside.inner_end(c)] = inside.weight(c) * by_enclosed_[c];
      inside.fill(opening, table_);
      sweep_back(opening);
    }
  }

  SankoffSums sums() const {
    SankoffSums result{inside_.z.log()};
    for (const Wide probability : unpaired_) result.unpaired.push_back(probability.value());
    for (std::size_t c = 0; c < by_enclosed_.size(); ++c) {
      result.by_candidate.push_back((inside_.closings[c].enclosed * by_enclosed_[c]).value());
    }
    return result;
  }

 private:
  /// Leaves by_all_ and by_down_ at zero for the next opening.
  void sweep_back(const SankoffProblem::Opening& opening) {
    heed_cancellation();
    const Wide open = inside_.open;
    const Wide extend = inside_.extend;
    const Wide* const all = table_.all.data();
    const bool free_ends = inside_.problem.has_free_ends(opening);
    for (int x = opening.to.i; x >= opening.from.i; --x) {
      const int row = band_.place(x, 0);
      const int first = inside_.first(opening, x);
      Wide right{};
      for (int y = inside_.last(opening, x); y >= first; --y) {
        const Wide own = std::exchange(by_all_[row + y], Wide{});
        Wide match = own + open * (by_down_[y] + right);
        if (free_ends) match += inside_.ending(x, y) / inside_.z;
        by_down_[y] = own + extend * by_down_[y] + open * right;
        right = own + extend * right;
        if (x == opening.from.i) continue;
        if (y > inside_.first(opening, x - 1) && y - 1 <= band_.last(x - 1)) {
          const int diagonal = band_.place(x - 1, y - 1);
          const Wide through = match * inside_.unpaired(x, y);
          by_all_[diagonal] += through;
          unpaired_[row + y] += through * all[diagonal];
        }
        inside_.for_each_closing(opening, row + y, [&](int c, const auto& closing) {
          by_enclosed_[c] += all[closing.before] * match;
          by_all_[closing.before] += closing.enclosed * match;
        });
      }
    }
    std::fill(by_down_.begin() + opening.from.j, by_down_.begin() + opening.to.j + 1, Wide{});
  }

  const SankoffInside<Wide>& inside_;
  const Band& band_;
  SankoffTable<Wide> table_;
  std::vector<Wide> by_all_;
  /// Of the row below, by column.
  std::vector<Wide> by_down_;
  std::vector<Wide> by_enclosed_;
  std::vector<Wide> unpaired_;
};

SankoffProbabilities with_paired_matches(SankoffSums sums, const SankoffProblem& problem) {
  SankoffProbabilities result{sums.log_z, std::move(sums.unpaired), std::move(sums.by_candidate)};
  for (std::size_t c = 0; c < problem.candidates.size(); ++c) {
    const double probability = result.by_candidate[c] = std::min(1.0, result.by_candidate[c]);
    for (const ResiduePair end : {problem.candidates[c].left, problem.candidates[c].right})
      result.by_place[problem.band.place(end.i + 1, end.j + 1)] += probability;
  }
  return result;
}

}  // namespace

SankoffProbabilities sankoff_probabilities(const SankoffProblem& problem) {
  std::optional<SankoffSums> sums = sankoff_sums_in_lanes(problem);
  return sums ? with_paired_matches(std::move(*sums), problem) : plain_sankoff_probabilities(problem);
}

SankoffProbabilities plain_sankoff_probabilities(const SankoffProblem& problem) {
  const SankoffInside<Wide> inside(problem, problem.scoring.beta);
  return with_paired_matches(SankoffOutside(inside).sums(), problem);
}

}  // namespace robustalign::detail
