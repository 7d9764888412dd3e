#include <robustalign/msa/detail/rna/rna_comparisons.hpp>

#include <robustalign/rna/detail/sankoff_outside.hpp>

namespace robustalign::detail {
namespace {

/// Charged end gaps help two whole RNAs, and would scatter a fragment or drag in a flank. So they are free where the
/// letters put much of one sequence beyond an end of the other.
Mode mode_for(std::span<const WeightedPair> by_letters, int m, int n) {
  const Alignment sure = expected_accuracy_alignment(by_letters, tuning::kSureEndPair);
  const int most = std::max(tuning::kLeastRnaOverhang, std::min(m, n) / tuning::kRnaOverhangParts);
  if (sure.empty()) return std::abs(m - n) > most ? Mode::free_ends : Mode::global;
  const ResiduePair back{m - 1 - sure.back().i, n - 1 - sure.back().j};
  return std::max(std::abs(sure[0].i - sure[0].j), std::abs(back.i - back.j)) > most ? Mode::free_ends : Mode::global;
}

std::vector<WeightedPair> matches_by_structure(const FoldedRna& x, const FoldedRna& y, Mode mode,
                                               const Budget& budget) {
  RnaScoring scoring = RnaScoring::standard();
  scoring.mode = mode;
  scoring.gaps.open = tuning::kSankoffGapOpen;
  const SankoffProblem problem(x, y, scoring, {.cutoff = tuning::kSankoffCutoff, .limits = budget.limits()});
  budget.spend(problem.steps, describe_job(problem.grid) + " by their structures");
  const SankoffProbabilities found = sankoff_probabilities(problem);
  std::vector<WeightedPair> by_structure;
  for (int i = 0; i < std::ssize(x.sequence.residues); ++i) {
    for (int j = std::max(0, problem.band.first(i + 1) - 1); j < problem.band.last(i + 1); ++j) {
      if (const double p = found.by_place[problem.band.place(i + 1, j + 1)]; p > tuning::kLeastRnaPair)
        by_structure.push_back({i, j, p});
    }
  }
  return by_structure;
}

}  // namespace

PairEvidenceMixer structure_mixer(const Family& family, const RnaFolds& folds, double prior, const Budget& budget) {
  return [&family, &folds, prior, budget](int x, int y, PairPosterior& posterior) {
    if (!is_unsure(posterior, tuning::kSureWithoutStructure)) return;
    const Member& a = family.members[x];
    const Member& b = family.members[y];
    const Mode mode = mode_for(posterior.pairs, a.length(), b.length());
    // Sankoff's model takes any two RNAs to be related, so it has no say about strangers.
    mix_in(posterior.pairs, tuning::kStructureShare * posterior.related(prior),
           matches_by_structure({a.sequence, folds.of(x)}, {b.sequence, folds.of(y)}, mode, budget));
  };
}

}  // namespace robustalign::detail
