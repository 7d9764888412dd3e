// A user's program, written against release 0.2. Later releases must build it and pass it as it stands.
#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/model/scoring_set.hpp>
#include <robustalign/msa/family_alignment.hpp>
#include <robustalign/rna/sankoff.hpp>
#include <robustalign/robust/maximal_set.hpp>
#include <robustalign/support/budget.hpp>
#include <robustalign/support/cancellation.hpp>
#include <robustalign/support/error.hpp>

#include <iostream>

namespace {

using namespace robustalign;

int failures = 0;

void expect(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "no longer true: " << what << '\n';
  ++failures;
}

template <class Thrown, class Work>
bool throws(const Work& work) {
  try {
    work();
  } catch (const Thrown&) {
    return true;
  }
  return false;
}

void sets_of_scorings(const Sequence& a, const Sequence& b) {
  const MaximalSet wide = IntervalAligner(ScoringSet::wide(Alphabet::protein)).align(a, b);
  expect(wide.complete() && wide.count() == "6" && wide.core().size() == 122 && wide.undecided().empty(),
         "the wide set");
  const SetCorner& corner = wide.corners().front();
  expect(corner.name == "dayhoff" && corner.model() != nullptr && corner.at(Pam{180}).gaps.open == 16, "its corners");
  const RegionCauses causes = wide.causes(wide.uncertain_regions().back());
  expect(causes.distance && causes.model && !causes.wins.empty() && !wide.wins(0).empty(), "what decides a region");
  expect(wide.score_at(0, 0, Pam{180}) == wide.score(0, Pam{180}), "a score at a corner");

  const ScoringSet fixed{.matrices = {ScoreMatrix::builtin("blosum62"), ScoreMatrix::builtin("blosum45")},
                         .gap_open = Interval{10, 12},
                         .gap_extend = Interval{1, 1}};
  const IntervalPosterior bounded = probability_bounds(a, b, fixed);
  expect(bounded.bounds.size() == bounded.average.pairs.size() && bounded.error < 0.01, "bounds over a set");
}

void learned_model(const Sequence& a, const Sequence& b) {
  const PairModel model = PairModel::learned(Alphabet::protein);
  const PreparedSequence x = model.prepare(a);
  const PreparedSequence y = model.prepare(b);
  const PairPosterior found = model.posterior(x, y, PairOptions{.min_probability = 0.01}, Budget(Limits{}));
  expect(found.related() > 0.99 && found.log_odds > 0 && weight_of(found.pairs, {59, 73}) > 0.9, "the learned model");
  expect(model.sampler(x, y).draw(1, 0).alignment.size() > 80, "its samples");
  expect(throws<LimitError>([&] { model.posterior(x, y, {}, Budget(Limits{.work = 10})); }), "a budget");
}

void families(const std::string& examples) {
  std::vector<MultipleAlignment> blocks;
  for (const Sequence& sequence : read_sequences(examples + "/globins.fa").sequences) blocks.push_back({sequence});
  const FamilyAlignment family = align_compactly(blocks);
  const PlacedRow& row = family.rows.at(0);
  expect(row.related > kProbablyRelated && !row.stranger && row.strand == Strand::given && row.faults.empty() &&
             row.columns.size() == row.confidence.size() && row.mean_confidence > 0.8,
         "a row");
  expect(assess(family.gapped()).gapped() == family.dense().rows, "assess");
  expect(filtered(family, Filter{.most_gaps = 0}).width < family.width, "a filter");
  expect(to_a2m(family.gapped()).starts_with('>') && to_a3m(family.gapped()).starts_with('>') &&
             to_nexus(family.gapped(), family.alphabet).starts_with("#NEXUS") &&
             to_pir(family.gapped(), family.alphabet).starts_with(">P1;"),
         "the formats");

  MsaOptions coding;
  coding.genetic_code = 1;
  coding.both_strands = true;
  const std::vector<MultipleAlignment> genes{{{"a", "ATGAAAGTTCTGTGGCATGAA"}}, {{"b", "ATGAAAGTTTGGCATGAA"}}};
  expect(align_compactly(genes, coding).width == 21, "codons");

  Cancellation stop;
  stop.cancel();
  const Cancellation::Scope scope(stop);
  expect(stop.is_cancelled() && throws<Cancelled>([&] { align_compactly(blocks); }), "cancellation");
}

void rnas(const std::vector<Sequence>& trnas) {
  MsaOptions options;
  options.structure = StructureOptions{};
  const std::vector<MultipleAlignment> blocks{{trnas.at(0)}, {trnas.at(1)}};
  const FamilyAlignment family = align_compactly(blocks, options);
  expect(family.structure().starts_with("(((") && family.base_pairs.value().at(0).probability > 0.5, "a consensus");

  const GivenStructure given{{"", "GGGGAAAACCCC"}, {{0, 11}}, {1}};
  expect(fold_within(given, EnergyModel::builtin()).structure.starts_with("(."), "a constraint");
  RnaScoring local = RnaScoring::standard();
  local.mode = Mode::local;
  expect(!RnaEnsemble({trnas[0]}, {trnas[0]}, local).optimal().pairs.empty(), "local alignment of RNAs");
}

}  // namespace

int main(int count, char** values) try {
  if (count != 2) return 2;
  const std::string examples = values[1];
  const Sequence a = read_sequences(examples + "/myoglobin.fa").sequences.at(0);
  const Sequence b = read_sequences(examples + "/lamprey.fa").sequences.at(0);
  sets_of_scorings(a, b);
  learned_model(a, b);
  families(examples);
  rnas(read_sequences(examples + "/trna.fa").sequences);
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
