// A user's program, written against the first release. Later releases must build it and pass it as it stands.
#include <robustalign/ensemble/sampler.hpp>
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/msa/msa.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/rna/sankoff.hpp>
#include <robustalign/robust/maximal_set.hpp>
#include <robustalign/support/error.hpp>

#include <cmath>
#include <iostream>

namespace {

using namespace robustalign;

int failures = 0;

void expect(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "no longer true: " << what << '\n';
  ++failures;
}

void pairwise(const Sequence& a, const Sequence& b) {
  const ScoringFamily family{RateModel::builtin("dayhoff"), GapModel{}, Mode::global};
  const MaximalSet set = IntervalAligner(family, PamRange{120, 250}).align(a, b, Limits::none());
  expect(set.complete() && set.count() == "4" && set.class_count() == 4 && set.core().size() == 128, "the maximal set");
  expect(set.classes()[0].regret < 0.2 && set.breakpoints().size() == 2 && set.shares().size() == 136, "its classes");
  expect(set.uncertain_regions()[0].alternatives[0].optimal[0].low == 120, "its regions");
  const Scoring scoring = family.at(Pam{180});
  for (const Alignment& alignment : set.alignments(0)) {
    expect(std::abs(alignment_score(alignment, a, b, scoring) - set.score(0, Pam{180})) < 1e-6, "a class's score");
  }

  const Scoring fixed{ScoreMatrix::builtin("blosum62"), GapCosts{GapOpen{11}, GapExtend{1}}, Mode::free_ends};
  const OptimalSet best = optimal_alignments({"a", "AAAWW"}, {"b", "WW"}, fixed);
  expect(
      best.score == 22 && best.count == "1" && cigar(gapped_rows(best.alignments.first(1)[0], "AAAWW", "WW")) == "3D2M",
      "the optimum");

  const Beta beta(Temperature{1});
  const Posterior posterior = match_probabilities(a, b, scoring, beta, PosteriorOptions{.min_probability = 0.01});
  expect(expected_accuracy_alignment(posterior.pairs, 0.5).size() > 80 && posterior.a[0].entropy > 0,
         "match probabilities");
  const IntervalPosterior interval = match_probabilities(a, b, family, PamRange{120, 250}, beta);
  expect(interval.bounds[0].lower <= interval.bounds[0].upper && estimate_distance(a, b, family, beta).distance > 120,
         "the interval");
  const Sampler sampler(a, b, scoring, beta);
  const Sample sample = sampler.draw(1, 0);
  expect(std::abs(sample.log_probability - (beta.value * sample.score - posterior.log_z)) < 1e-6, "a sample");
  expect(summarise_samples(sampler, SummaryOptions{.samples = 50}).distinct > 1, "a summary of samples");
}

void families() {
  const MultipleAlignment truth =
      simulate_family(balanced_tree(4, Pam{40}), RateModel::builtin("wag"), SimulationOptions{.length = 80});
  const Msa msa = align_family(unaligned_sequences(truth), MsaOptions{.preset = MsaPreset::standard, .threads = 2});
  expect(score_alignment(truth, msa.rows).sp > 0.8 && trimmed(msa, 0.9).column_confidence.size() > 20,
         "a multiple alignment");
  expect(to_fasta(msa.rows).starts_with(">s1\n") && to_newick(msa.tree).ends_with(";\n") &&
             !to_stockholm(msa.rows).empty(),
         "the writers");
}

void rnas(const std::vector<Sequence>& both) {
  const auto folded = [](const Sequence& rna) { return FoldedRna{rna, fold(rna, EnergyModel::builtin()).pairs}; };
  const RnaEnsemble ensemble(folded(both[0]), folded(both[1]), RnaScoring::standard(), RnaOptions{});
  expect(shape_of(ensemble.posterior().alignment.structure) == "[[][][]]", "the cloverleaf");
  expect(ensemble.sample(1, 0, 5)[4].score <= ensemble.optimal().score + 1e-9, "the best joint alignment");
}

}  // namespace

int main(int count, char** values) try {
  const std::string examples = count > 1 ? values[1] : "examples";
  pairwise(read_sequences(examples + "/myoglobin.fa").sequences[0],
           read_sequences(examples + "/lamprey.fa").sequences[0]);
  families();
  rnas(read_sequences(examples + "/trna.fa").sequences);
  return failures;
} catch (const robustalign::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
