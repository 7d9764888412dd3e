#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/rna/detail/sankoff_lanes.hpp>
#include <robustalign/rna/detail/sankoff_outside.hpp>
#include <robustalign/rna/sankoff.hpp>

#include "support/chi_square.hpp"
#include "support/enumeration.hpp"
#include "support/structures.hpp"

#include <cmath>
#include <fstream>
#include <map>
#include <sstream>

namespace robustalign::testing {
namespace {

constexpr RnaOptions kWhole{0, 0};

/// Base pairs at random, with no regard for letters or loop sizes, so that short sequences have many.
FoldedRna random_rna(detail::Random& random, int length) {
  FoldedRna rna{{"", random_residues(random, length, "ACGU")}};
  for (int i = 0; i < length; ++i) {
    for (int j = i + 1; j < length; ++j) {
      if (random.uniform() < 0.6) rna.pairs.push_back({i, j, 0.05 + 0.5 * random.uniform()});
    }
  }
  return rna;
}

/// Infernal's own table, by the labels of its rows. It is empty if Debian's package is not installed.
const std::map<std::pair<std::string, std::string>, double>& ribosum_pairs() {
  static const auto table = [] {
    std::map<std::pair<std::string, std::string>, double> scores;
    std::vector<std::string> labels;
    std::ifstream file("/usr/share/doc/infernal/examples/testsuite/RIBOSUM85-60.mat");
    for (std::string line; std::getline(file, line);) {
      std::istringstream words(line);
      std::string label;
      double score = 0;
      if (!(words >> label >> score) || label.size() != 2 || label.ends_with(':')) continue;
      labels.push_back(label);
      for (const std::string& other : labels) {
        scores[{label, other}] = scores[{other, label}] = score;
        words >> score;
      }
    }
    return scores;
  }();
  return table;
}

using State = std::pair<Alignment, std::vector<PairMatch>>;

/// The score of every alignment with every structure on it.
std::map<State, double> all_states(const FoldedRna& a, const FoldedRna& b, const RnaScoring& scoring) {
  const auto m = static_cast<double>(a.sequence.residues.size());
  const auto n = static_cast<double>(b.sequence.residues.size());
  std::map<State, double> states;
  for (const Alignment& pairs : all_alignments(a.sequence.residues.size(), b.sequence.residues.size())) {
    const auto product = [&](int x, int y) {
      return weight_of(a.pairs, {pairs[x].i, pairs[y].i}) * weight_of(b.pairs, {pairs[x].j, pairs[y].j});
    };
    const auto letters = [&](int x) {
      return scoring.unpaired.score(a.sequence.residues[pairs[x].i], b.sequence.residues[pairs[x].j]);
    };
    for (const Alignment& structure :
         all_structures(0, static_cast<int>(pairs.size()), [&](int x, int y) { return product(x, y) > 0; })) {
      State state{pairs, {}};
      auto score = static_cast<double>(
          score_by_definition(pairs, a.sequence, b.sequence, {scoring.unpaired, scoring.gaps, scoring.mode}));
      for (const auto [x, y] : structure) {
        state.second.push_back({pairs[x], pairs[y]});
        score += scoring.structure * std::log(m * n * product(x, y)) + scoring.pair_bonus - letters(x) - letters(y);
        if (scoring.pair_letters == 0) continue;
        score += scoring.pair_letters *
                 ribosum_pairs().at({{a.sequence.residues[pairs[x].i], a.sequence.residues[pairs[y].i]},
                                     {b.sequence.residues[pairs[x].j], b.sequence.residues[pairs[y].j]}});
      }
      states[state] = score;
    }
  }
  return states;
}

template <class Check>
void for_each_small_pair(int count, Check check) {
  for (int seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    detail::Random random(seed, 8);
    const FoldedRna a = random_rna(random, seed < 6 ? seed : 4 + seed % 4);
    const FoldedRna b = random_rna(random, static_cast<int>(2 + random.below(5)));
    RnaScoring scoring =
        seed % 2 == 0 ? RnaScoring::paper()
                      : RnaScoring{RnaScoring::standard().unpaired, {GapOpen{3}, GapExtend{0.5}}, 0, 0.8, 1, 0.7};
    if (seed % 4 == 3 && !ribosum_pairs().empty()) scoring.pair_letters = 0.6;
    scoring.mode = std::array{Mode::global, Mode::free_ends, Mode::local}[seed % 3];
    check(RnaEnsemble(a, b, scoring, kWhole), all_states(a, b, scoring), scoring.beta);
  }
}

TEST(Sankoff, EqualsEnumerationOfAlignmentsWithStructures) {
  for_each_small_pair(60, [](const RnaEnsemble& ensemble, const std::map<State, double>& states, double beta) {
    const RnaPosterior posterior = ensemble.posterior(0);
    double total = 0;
    double best = -1e9;
    std::map<ResiduePair, double> matches;
    std::map<PairMatch, double> pair_matches;
    for (const auto& [state, score] : states) {
      const double probability = std::exp(beta * score - posterior.matches.log_z);
      total += probability;
      best = std::max(best, score);
      for (const ResiduePair pair : state.first) matches[pair] += probability;
      for (const PairMatch& match : state.second) pair_matches[match] += probability;
    }
    EXPECT_NEAR(total, 1, 1e-12);
    EXPECT_NEAR(ensemble.log_z(), posterior.matches.log_z, 1e-12);
    for (const auto& [pair, probability] : matches)
      EXPECT_NEAR(weight_of(posterior.matches.pairs, pair), probability, 1e-12);
    EXPECT_EQ(posterior.pair_matches.size(), pair_matches.size());
    for (const auto& [match, probability] : posterior.pair_matches)
      EXPECT_NEAR(probability, pair_matches[match], 1e-12);
    for (const RnaAlignment& found : {ensemble.optimal(), posterior.alignment})
      EXPECT_NEAR(states.at({found.pairs, found.structure}), found.score, 1e-12);
    EXPECT_NEAR(ensemble.optimal().score, best, 1e-12);
  });
}

TEST(Sankoff, TheEnumerationHasRibosumsOwnTable) {
  if (ribosum_pairs().empty()) GTEST_SKIP() << "Debian's infernal is not installed";
  EXPECT_EQ(ribosum_pairs().size(), 256);
}

TEST(Sankoff, SamplesFollowTheWeights) {
  for_each_small_pair(20, [](const RnaEnsemble& ensemble, const std::map<State, double>& states, double beta) {
    constexpr std::size_t kDraws = 10'000;
    const std::vector<RnaAlignment> samples = ensemble.sample(1, 0, kDraws);
    std::map<State, double> seen;
    for (const RnaAlignment& sample : samples) ++seen[{sample.pairs, sample.structure}];
    std::vector<double> observed;
    std::vector<double> expected;
    for (const auto& [state, score] : states) {
      observed.push_back(seen[state]);
      expected.push_back(kDraws * std::exp(beta * score - ensemble.log_z()));
    }
    EXPECT_EQ(seen.size(), states.size());
    EXPECT_GT(chi_square_p(observed, expected), 1e-4);
    EXPECT_EQ(ensemble.sample(1, 777, 1)[0].pairs, samples[777].pairs) << "a sample does not depend on its batch";
  });
}

TEST(Sankoff, WithNoBasePairsIsTheSequenceEngine) {
  detail::Random random(1, 9);
  RnaScoring scoring = RnaScoring::standard();
  const Sequence a{"", random_residues(random, 60, "ACGUN")};
  const Sequence b{"", mutated(random, a.residues, 0.5, "ACGU")};
  for (const double beta : {0.4, 40.0}) {  // the second is past the range of doubles
    scoring.beta = beta;
    const Posterior expected = match_probabilities(a, b, {scoring.unpaired, scoring.gaps}, Beta(beta));
    const Posterior got = RnaEnsemble({a}, {b}, scoring, kWhole).posterior().matches;
    EXPECT_NEAR(got.log_z, expected.log_z, 1e-9);
    for (const WeightedPair& pair : expected.pairs)
      EXPECT_NEAR(weight_of(got.pairs, {pair.i, pair.j}), pair.weight, 1e-9);
    for (std::size_t i = 0; i < a.residues.size(); ++i) EXPECT_NEAR(got.a[i].entropy, expected.a[i].entropy, 1e-9);
  }
}

class SankoffOnTrnas : public ::testing::Test {
 protected:
  static FoldedRna trna(std::size_t k) {
    const Sequence rna = read_sequences(source_path("examples/trna.fa")).sequences.at(k);
    return {rna, fold(rna, EnergyModel::builtin()).pairs};
  }
};

TEST_F(SankoffOnTrnas, SwappingTheInputsMirrorsIt) {
  const RnaPosterior one = RnaEnsemble(trna(0), trna(1)).posterior();
  const RnaPosterior other = RnaEnsemble(trna(1), trna(0)).posterior();
  EXPECT_EQ(one.matches.log_z, other.matches.log_z);
  for (const WeightedPair& pair : one.matches.pairs)
    EXPECT_EQ(weight_of(other.matches.pairs, {pair.j, pair.i}), pair.weight);
  EXPECT_EQ(shape_of(other.alignment.structure), "[[][][]]");
}

TEST_F(SankoffOnTrnas, WithinABandTheOutsidePassAgreesWithSamplesAndTheWholeGrid) {
  const RnaEnsemble banded(trna(0), trna(1));
  const RnaPosterior posterior = banded.posterior();
  EXPECT_NEAR(posterior.matches.log_z, RnaEnsemble(trna(0), trna(1), RnaScoring::standard(), {.band = 0}).log_z(),
              0.05);
  std::map<ResiduePair, double> frequencies;
  for (const RnaAlignment& sample : banded.sample(1, 0, 4000)) {
    for (const ResiduePair pair : sample.pairs) frequencies[pair] += 1.0 / 4000;
  }
  for (const auto& [pair, frequency] : frequencies)
    EXPECT_NEAR(weight_of(posterior.matches.pairs, pair), frequency, 0.035);

  const auto [match, probability] = *std::ranges::min_element(
      posterior.pair_matches, {}, [](const auto& weighted) { return std::abs(weighted.probability - 0.6); });
  double in_a = 0;
  for (const auto& other : posterior.pair_matches)
    in_a += other.match.left.i == match.left.i && other.match.right.i == match.right.i ? other.probability : 0;
  EXPECT_NEAR(
      static_cast<double>(survey_structures(banded, 4000, 1, {{match.left.i, match.right.i}}).with_pattern) / 4000,
      in_a, 0.035);
}

TEST(Sankoff, ANarrowBandStillHasAPathAndItsProbabilitiesSumUp) {
  for (int seed = 0; seed < 30; ++seed) {
    detail::Random random(seed, 10);
    const FoldedRna a = random_rna(random, 1 + static_cast<int>(random.below(14)));
    const FoldedRna b = random_rna(random, 1 + static_cast<int>(random.below(14)));
    RnaScoring scoring = RnaScoring::paper();
    scoring.mode = std::array{Mode::global, Mode::free_ends, Mode::local}[seed % 3];
    const RnaEnsemble ensemble(a, b, scoring, {0.1, seed % 2 == 0 ? 0.05 : 1});
    const RnaPosterior posterior = ensemble.posterior(0);
    std::map<ResiduePair, double> frequencies;
    for (const RnaAlignment& sample : ensemble.sample(1, 0, 2000)) {
      for (const ResiduePair pair : sample.pairs) frequencies[pair] += 1.0 / 2000;
    }
    for (const WeightedPair& pair : posterior.matches.pairs)
      EXPECT_NEAR((frequencies[{pair.i, pair.j}]), pair.weight, 0.05) << seed;
  }
}

TEST(Sankoff, VectorCodeEqualsThePlainRecurrence) {
  for (const int seed : {1, 2, 3, 4}) {
    const std::vector<Sequence> rnas =
        unaligned_sequences(simulate_family(balanced_tree(2, Pam{40}), RateModel::builtin("k80"),
                                            {.length = 9 + 9 * seed, .insertion_rate = 0.002, .seed = 1UL * seed}));
    const auto folded = [](const Sequence& rna) { return FoldedRna{rna, fold(rna, EnergyModel::builtin()).pairs}; };
    RnaScoring scoring = RnaScoring::standard();
    scoring.mode = std::array{Mode::local, Mode::global, Mode::free_ends}[seed % 3];
    const detail::SankoffProblem problem(folded(rnas[0]), folded(rnas[1]), scoring, {.band = seed == 2 ? 0 : 1e-3});
    const detail::SankoffProbabilities plain = detail::plain_sankoff_probabilities(problem);
    for_each_target([&] {
      ASSERT_TRUE(detail::sankoff_sums_in_lanes(problem));
      const detail::SankoffProbabilities fast = detail::sankoff_probabilities(problem);
      EXPECT_NEAR(fast.log_z, plain.log_z, 1e-10);
      for (std::size_t k = 0; k < plain.by_place.size(); ++k) ASSERT_NEAR(fast.by_place[k], plain.by_place[k], 1e-11);
      for (std::size_t c = 0; c < plain.by_candidate.size(); ++c)
        ASSERT_NEAR(fast.by_candidate[c], plain.by_candidate[c], 1e-11);
    });
  }
}

}  // namespace
}  // namespace robustalign::testing
