#include <robustalign/msa/detail/rna/rna_comparisons.hpp>

#include <robustalign/ensemble/detail/scored/forward_backward.hpp>
#include <robustalign/rna/detail/sankoff_outside.hpp>
#include <robustalign/support/detail/random.hpp>

#include <cmath>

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

RnaScoring scoring_for(const FoldedRna& a, const FoldedRna& b, const PairPosterior& by_letters) {
  RnaScoring scoring = RnaScoring::standard();
  scoring.mode = mode_for(by_letters.pairs, static_cast<int>(a.sequence.residues.size()),
                          static_cast<int>(b.sequence.residues.size()));
  scoring.gaps.open = tuning::kSankoffGapOpen;
  return scoring;
}

PairPosterior letters_posterior(const FoldedRna& a, const FoldedRna& b, const Budget& budget) {
  const PairModel model = PairModel::learned(Alphabet::nucleotide);
  return model.posterior(model.prepare(a.sequence), model.prepare(b.sequence),
                         {tuning::kLeastMatch, false, tuning::kPriorRelated.nucleotide}, budget);
}

/// Whether the letters alone say if the two are related: they are clear, or an RNA is too short to have a structure.
bool is_settled(const PairPosterior& by_letters, const Sequence& a, const Sequence& b) {
  const auto known_bases = [](const Sequence& rna) {
    return std::ranges::count_if(encode(rna, Alphabet::nucleotide), [](Code code) { return code < 4; });
  };
  return by_letters.log_odds.value() > tuning::kSettledByLetters ||
         std::min(known_bases(a), known_bases(b)) < tuning::kShortestStructuredRna;
}

/// How well an RNA folds, and its composition: all that chance needs to match its structure with another's.
struct Foldability {
  explicit Foldability(const FoldedRna& rna) : length(static_cast<float>(rna.sequence.residues.size())) {
    for (const WeightedPair& pair : rna.pairs) {
      if (pair.weight < tuning::kSankoffCutoff) continue;
      paired += 2 * static_cast<float>(pair.weight) / length;
      surely_paired += 2 * static_cast<float>(pair.weight * pair.weight) / length;
    }
    for (const Code code : encode(rna.sequence, Alphabet::nucleotide))
      strong += code == 1 || code == 2 ? 1 / length : 0;
  }

  float length;
  /// Shares of its bases.
  float paired = 0;
  float surely_paired = 0;
  float strong = 0;
};

/// Two RNAs under Sankoff's algorithm.
class StructuralComparison {
 public:
  StructuralComparison(const FoldedRna& a, const FoldedRna& b, const PairPosterior& by_letters, const Budget& budget)
      : problem_(a, b, scoring_for(a, b, by_letters), {.cutoff = tuning::kSankoffCutoff, .limits = budget.limits()}),
        of_a_(a),
        of_b_(b),
        letters_log_odds_(by_letters.log_odds.value()) {
    budget.spend(problem_.steps, describe_job(problem_.grid) + " by their structures");
    found_ = sankoff_probabilities(problem_);
  }

  std::vector<WeightedPair> matches() const {
    std::vector<WeightedPair> pairs;
    for (int i = 0; i < problem_.grid.m(); ++i) {
      for (int j = std::max(0, problem_.band.first(i + 1) - 1); j < problem_.band.last(i + 1); ++j) {
        if (const double p = found_.by_place[problem_.band.place(i + 1, j + 1)]; p > tuning::kLeastRnaPair)
          pairs.push_back({i, j, p});
      }
    }
    return pairs;
  }

  /// Sankoff's Z, and what that of two unrelated RNAs depends on. No term tells a from b.
  CalibrationTerms terms() const {
    const RnaScoring& scoring = problem_.scoring;
    const auto log_z = static_cast<float>(found_.log_z);
    const auto unfolded = static_cast<float>(
        log_z_of(problem_.grid, {{scoring.unpaired, scoring.gaps, scoring.mode}, Beta(scoring.beta)}));
    float matched = 0;
    float surely_matched = 0;
    float identical = 0;
    for (const auto [i, j, probability] : matches()) {
      const auto p = static_cast<float>(probability);
      matched += p;
      surely_matched += p * p;
      identical += problem_.grid.a[i] == problem_.grid.b[j] ? p : 0;
    }
    float paired = 0;
    float surely_paired = 0;
    for (const double probability : found_.by_candidate) {
      paired += 2 * static_cast<float>(probability);
      surely_paired += 2 * static_cast<float>(probability * probability);
    }
    const auto [shorter, longer] = std::minmax(of_a_.length, of_b_.length);
    const auto mean = [&](float Foldability::*share) { return of_a_.*share + of_b_.*share - 1; };
    const auto difference = [&](float Foldability::*share) { return 4 * std::abs(of_a_.*share - of_b_.*share); };
    const float root = std::sqrt(shorter);
    return {static_cast<float>(std::max(letters_log_odds_, -tuning::kSettledByLetters)) / 5,
            log_z / root / 2,
            unfolded / root / 2,
            4 * log_z / shorter,
            4 * (log_z - unfolded) / shorter,
            matched / shorter,
            2 * surely_matched / (1 + matched) - 1,
            5 * identical / (1 + matched) - 2,
            2 * paired / shorter - 1,
            2 * surely_paired / shorter - 0.5F,
            scoring.mode == Mode::global ? 0.0F : 1.0F,
            std::log(shorter / 100),
            2 * std::log(longer / shorter),
            mean(&Foldability::paired),
            difference(&Foldability::paired),
            mean(&Foldability::surely_paired),
            difference(&Foldability::surely_paired),
            2 * mean(&Foldability::strong),
            difference(&Foldability::strong)};
  }

  double log_odds() const {
    static const Calibration calibration = Calibration::fitted("rna_related.dat");
    return std::min<double>(calibration.log_odds(terms()), tuning::kSettledByLetters);
  }

 private:
  SankoffProblem problem_;
  Foldability of_a_;
  Foldability of_b_;
  double letters_log_odds_;
  SankoffProbabilities found_;
};

}  // namespace

FurtherEvidence evidence_of_structure(const Family& family, const RnaFolds& folds, double prior, const Budget& budget) {
  const auto folded = [&family, &folds](int x) { return FoldedRna{family.members[x].sequence, folds.of(x)}; };
  const auto settles = [&family](int x, int y, const PairPosterior& by_letters) {
    return is_settled(by_letters, family.members[x].sequence, family.members[y].sequence);
  };
  const auto is_needed = [=](int x, int y, const PairPosterior& by_letters) {
    return !settles(x, y, by_letters) || is_unsure(by_letters, tuning::kSureWithoutStructure);
  };
  const auto mix = [=](int x, int y, PairPosterior& posterior) {
    if (!is_needed(x, y, posterior)) return;
    const StructuralComparison comparison(folded(x), folded(y), posterior, budget);
    if (!settles(x, y, posterior)) posterior.log_odds = comparison.log_odds();
    // Sankoff's model takes any two RNAs to be related, so it has no say about strangers.
    mix_in(posterior.pairs, tuning::kStructureShare * posterior.related(prior), comparison.matches());
  };
  const auto redraw = [=](int x, int y, std::uint64_t seed, std::span<Matches> samples) {
    const FoldedRna a = folded(x);
    const FoldedRna b = folded(y);
    PairPosterior posterior = letters_posterior(a, b, budget);
    if (!is_needed(x, y, posterior)) return;
    // This also charges the budget for about what the ensemble costs.
    const StructuralComparison comparison(a, b, posterior, budget);
    if (!settles(x, y, posterior)) posterior.log_odds = comparison.log_odds();
    const RnaEnsemble ensemble(a, b, scoring_for(a, b, posterior),
                               {.cutoff = tuning::kSankoffCutoff, .limits = budget.limits()});
    const std::vector<RnaAlignment> drawn = ensemble.sample(seed, 0, samples.size());
    Random choices(~seed, 1);
    for (std::size_t k = 0; k < samples.size(); ++k) {
      if (choices.uniform() >= tuning::kStructureShare * posterior.related(prior)) continue;
      samples[k].clear();
      for (const auto [i, j] : drawn[k].pairs) samples[k].push_back({i, j, 1});
    }
  };
  return {mix, redraw};
}

double related_log_odds(const FoldedRna& a, const FoldedRna& b, const Budget& budget) {
  const PairPosterior by_letters = letters_posterior(a, b, budget);
  return is_settled(by_letters, a.sequence, b.sequence) ? by_letters.log_odds.value()
                                                        : StructuralComparison(a, b, by_letters, budget).log_odds();
}

std::optional<CalibrationTerms> relation_terms(const FoldedRna& a, const FoldedRna& b, const Budget& budget) {
  const PairPosterior by_letters = letters_posterior(a, b, budget);
  if (is_settled(by_letters, a.sequence, b.sequence)) return std::nullopt;
  return StructuralComparison(a, b, by_letters, budget).terms();
}

}  // namespace robustalign::detail
