#include <robustalign/msa/detail/rna/rna_comparisons.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/rna/detail/sankoff_outside.hpp>

namespace robustalign::detail {
namespace {

/// Charged end gaps help two whole RNAs, and would scatter a fragment or drag in a flank. So they are free where the
/// letters put much of one sequence beyond an end of the other.
Mode mode_for(std::span<const WeightedPair> by_letters, int m, int n) {
  const Alignment sure = expected_accuracy_alignment(by_letters, 0.5);
  const int most = std::max(15, std::min(m, n) / 6);
  if (sure.empty()) return std::abs(m - n) > most ? Mode::free_ends : Mode::global;
  const ResiduePair back{m - 1 - sure.back().i, n - 1 - sure.back().j};
  return std::max(std::abs(sure[0].i - sure[0].j), std::abs(back.i - back.j)) > most ? Mode::free_ends : Mode::global;
}

}  // namespace

void add_structure(std::vector<WeightedPair>& by_letters, double related, const Member& x, const BasePairs& of_x,
                   const Member& y, const BasePairs& of_y, const Budget& budget) {
  RnaScoring scoring = RnaScoring::standard();
  scoring.mode = mode_for(by_letters, x.length(), y.length());
  // These were chosen on the tuning sets. A family can bear a coarser cutoff than one pair, and cheaper gaps.
  constexpr double kCutoff = 0.01;
  constexpr double kMostShare = 0.6;
  scoring.gaps.open = 8.5;
  const SankoffProblem problem({x.sequence, of_x}, {y.sequence, of_y}, scoring,
                               {.cutoff = kCutoff, .limits = budget.limits()});
  budget.spend(problem.steps, describe_job(problem.grid) + " by their structures");
  const SankoffProbabilities found = sankoff_probabilities(problem);
  std::vector<WeightedPair> by_structure;
  for (int i = 0; i < x.length(); ++i) {
    for (int j = std::max(0, problem.band.first(i + 1) - 1); j < problem.band.last(i + 1); ++j) {
      if (const double p = found.by_place[problem.band.place(i + 1, j + 1)]; p > 1e-3)
        by_structure.push_back({i, j, p});
    }
  }
  const double share = kMostShare * related;
  for (WeightedPair& pair : by_letters) pair.weight *= 1 - share;
  add_times(by_letters, share, std::move(by_structure));
}

double steps_to_fold(double length) {
  return length * length * (length / 2 + 500);
}

}  // namespace robustalign::detail
