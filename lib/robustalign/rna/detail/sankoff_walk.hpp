#pragma once

#include <robustalign/rna/detail/sankoff_inside.hpp>

#include <map>

namespace robustalign::detail {

/// Traces `count` alignments back through the sums. choose(walk, weights) picks one of the terms of a
/// sum: the best, or one at random. The walks go together, so that each opening's table is made once.
template <class Real, class Choose>
std::vector<RnaAlignment> walk_back(const SankoffInside<Real>& inside, std::size_t count, Choose choose) {
  struct Task {
    std::size_t walk;
    ResiduePair end;
  };
  const SankoffProblem& problem = inside.problem;
  const Band& band = problem.band;
  std::map<ResiduePair, std::vector<Task>> tasks;  // by the point of their opening
  for (std::size_t walk = 0; walk < count; ++walk)
    tasks[{0, 0}].push_back({walk, {problem.grid.m(), problem.grid.n()}});
  std::vector<RnaAlignment> found(count);
  SankoffTable<Real> table(band);
  std::vector<Real> terms;
  std::vector<int> candidates;

  // A walk jumps over a pair match, and leaves its inside as a task of that match's opening. That opening comes later
  // in the order of the map, so each one has all of its tasks by its turn.
  for (; !tasks.empty(); tasks.erase(tasks.begin())) {
    const SankoffProblem::Opening& opening =
        *std::ranges::lower_bound(problem.openings, tasks.begin()->first, {}, &SankoffProblem::Opening::from);
    inside.fill(opening, table);
    const bool free_ends = problem.has_free_ends(opening);
    std::vector<ResiduePair> ends{opening.from};  // which is that of the empty alignment
    std::vector<Real> endings{Real::exp(0)};
    if (free_ends) {
      inside.for_each_ending(table, [&](ResiduePair end, Real term) {
        ends.push_back(end);
        endings.push_back(term);
      });
    }
    for (const Task& task : tasks.begin()->second) {
      enum State { kMatch, kDown, kRight, kStart, kAny };
      const auto pick = [&](std::initializer_list<Real> weights) {
        return static_cast<State>(choose(task.walk, std::span(weights.begin(), weights.size())));
      };
      RnaAlignment& alignment = found[task.walk];
      State state = free_ends ? kMatch : kAny;
      ResiduePair at = free_ends ? ends[choose(task.walk, std::span<const Real>(endings))] : task.end;
      while (at != opening.from && state != kStart) {
        const Cell<Real>& cell = table.cells[band.place(at.i, at.j)];
        if (state == kAny) {
          state = free_ends ? pick({cell.match, cell.down, cell.right, inside.starting(at.i, at.j)})
                            : pick({cell.match, cell.down, cell.right});
        } else if (state == kDown) {
          const Cell<Real>& above = table.cells[band.place(--at.i, at.j)];
          state = pick({above.match * inside.open, above.down * inside.extend});
        } else if (state == kRight) {
          const Cell<Real>& left = table.cells[band.place(at.i, --at.j)];
          state = pick({left.match * inside.open, left.down * inside.open, left.right * inside.extend});
        } else {
          terms = {table.all[band.place(at.i - 1, at.j - 1)] * inside.unpaired(at.i, at.j)};
          candidates = {-1};
          inside.for_each_closing(opening, band.place(at.i, at.j), [&](int c, const auto& closing) {
            terms.push_back(table.all[closing.before] * closing.enclosed);
            candidates.push_back(c);
          });
          at = alignment.pairs.emplace_back(ResiduePair{at.i - 1, at.j - 1});
          if (const int c = candidates[choose(task.walk, std::span<const Real>(terms))]; c >= 0) {
            const PairMatch& match = alignment.structure.emplace_back(problem.candidates[c]);
            tasks[{match.left.i + 1, match.left.j + 1}].push_back({task.walk, match.right});
            at = alignment.pairs.emplace_back(match.left);
          }
          state = kAny;
        }
      }
    }
  }
  for (RnaAlignment& alignment : found) {
    std::ranges::sort(alignment.pairs);
    std::ranges::sort(alignment.structure);
    alignment.score = problem.score_of(alignment.pairs, alignment.structure);
  }
  return found;
}

}  // namespace robustalign::detail
