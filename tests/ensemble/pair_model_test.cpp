#include <robustalign/ensemble/detail/learned/regime_choice.hpp>
#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/support/error.hpp>

#include "support/harness.hpp"

#include <cmath>
#include <map>

namespace robustalign::testing {
namespace {

constexpr std::array kAlphabets{Alphabet::protein, Alphabet::nucleotide};

std::string_view plain_letters(Alphabet alphabet) {
  return detail::letters(alphabet).substr(0, detail::residue_count(alphabet));
}

PairPosterior learned(Alphabet alphabet, const std::string& a, const std::string& b, const PairOptions& options = {}) {
  const PairModel model = PairModel::learned(alphabet);
  return model.posterior(model.prepare({"a", a}), model.prepare({"b", b}), options);
}

TEST(PairModel, ThePapersEnsembleKeepsItsValues) {
  for_each_case(20, 1, 40, [](const Case& given) {
    const Beta beta(Temperature{1.5});
    const PairModel model({given.scoring()}, beta);
    const PreparedSequence a = model.prepare(given.a);
    const PreparedSequence b = model.prepare(given.b);
    const PairPosterior found = model.posterior(a, b);
    const Posterior expected = match_probabilities(given.a, given.b, given.scoring(), beta);
    EXPECT_EQ(found.log_z, expected.log_z);
    EXPECT_EQ(found.related(), 1);
    EXPECT_TRUE(std::ranges::equal(found.pairs, expected.pairs, {}, &WeightedPair::weight, &WeightedPair::weight));
    EXPECT_EQ(model.sampler(a, b).draw(3, 4).alignment,
              Sampler(given.a, given.b, given.scoring(), beta).draw(3, 4).alignment);
  });
}

TEST(PairModel, SeveralScoringsGiveTheMean) {
  const Case given = random_case(1, 30, 40);
  const Beta beta(Temperature{1});
  const std::vector scorings{given.family.at(Pam{40}), given.family.at(Pam{300})};
  const PairModel model(scorings, beta);
  const Posterior first = match_probabilities(given.a, given.b, scorings[0], beta, {0});
  const Posterior second = match_probabilities(given.a, given.b, scorings[1], beta, {0});
  const PairPosterior mean = model.posterior(model.prepare(given.a), model.prepare(given.b), {0});
  ASSERT_EQ(mean.pairs.size(), first.pairs.size());
  for (std::size_t k = 0; k < mean.pairs.size(); ++k)
    ASSERT_NEAR(mean.pairs[k].weight, (first.pairs[k].weight + second.pairs[k].weight) / 2, 1e-12);
  EXPECT_THROW(PairModel({}, beta), OptionError);
  EXPECT_THROW(model.posterior(PairModel::learned(Alphabet::protein).prepare({"", "MKW"}), model.prepare(given.b)),
               OptionError);
}

TEST(LearnedModel, SwappingTheSequencesMirrorsItAndProbabilitiesAddUp) {
  detail::Random random(1, 1);
  for (const Alphabet alphabet : kAlphabets) {
    for (const double rate : {0.05, 0.4, 1.0}) {
      const std::string a = random_residues(random, 50, detail::letters(alphabet));
      const std::string b = mutated(random, a, rate, plain_letters(alphabet));
      const PairPosterior one = learned(alphabet, a, b, {0});
      const PairPosterior other = learned(alphabet, b, a, {0});
      EXPECT_NEAR(one.log_odds.value(), other.log_odds.value(), 1e-3);
      EXPECT_NEAR(one.log_z, std::log1p(std::exp(one.log_odds.value())), 1e-9);
      std::vector<double> matched(a.size());
      std::vector<double> entropies(a.size());
      for (const auto [i, j, p] : one.pairs) {
        ASSERT_NEAR(weight_of(other.pairs, {j, i}), p, 1e-3);
        matched[i] += p;
        entropies[i] -= p > 0 ? p * std::log(p) : 0;
      }
      for (std::size_t i = 0; i < a.size(); ++i) {
        ASSERT_NEAR(matched[i] + one.a[i].gap, 1, 1e-4);
        ASSERT_NEAR(entropies[i] - one.a[i].gap * std::log(one.a[i].gap + 1e-300), one.a[i].entropy, 1e-3);
        ASSERT_LE(matched[i], one.related() + 1e-4);
      }
    }
  }
}

TEST(LearnedModel, ThePriorScalesEveryProbability) {
  const PairPosterior even = learned(Alphabet::nucleotide, "ACGGTAC", "ACGTTAC");
  const PairPosterior sure = learned(Alphabet::nucleotide, "ACGGTAC", "ACGTTAC", {.prior = 1});
  EXPECT_LT(even.related(), 0.99);
  EXPECT_LT(even.related(0.01), even.related());
  EXPECT_NEAR(weight_of(even.pairs, {1, 1}), even.related() * weight_of(sure.pairs, {1, 1}), 1e-6);
  EXPECT_THROW(learned(Alphabet::nucleotide, "A", "A", {.prior = 0}), OptionError);
  const PairPosterior empty = learned(Alphabet::protein, "", "MKW");
  EXPECT_TRUE(empty.related() == 0 && empty.pairs.empty() && empty.b.at(2).gap == 1);
}

TEST(LearnedModel, SlowTheChosenRegimesStandForAll) {
  for (const Alphabet alphabet : kAlphabets) {
    const std::shared_ptr<const detail::Ensemble> ensemble = detail::learned_ensemble(alphabet);
    const auto& model = detail::LearnedWeights::builtin(alphabet);
    double error = 0;
    double residues = 0;
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
      const std::vector<Sequence> both = unaligned_sequences(simulate_family(
          balanced_tree(2, Pam{4.0 * static_cast<double>(seed)}),
          RateModel::builtin(alphabet == Alphabet::protein ? "wag" : "k80"), {.length = 150, .seed = seed}));
      detail::Prepared a{ensemble, detail::encode(both[0], alphabet)};
      detail::Prepared b{ensemble, detail::encode(both[1], alphabet)};
      ensemble->prepare(a);
      ensemble->prepare(b);
      const PairPosterior chosen = ensemble->posterior(a, b, {.prior = 1}, {});
      std::vector<WeightedPair> of_all;
      double total = 0;
      double of_chosen = 0;
      const auto heavy = detail::RegimePair(model, a, b).heavy_components({1e-4}, {});
      for (std::size_t regime = 0; regime < model.regimes.size(); ++regime) {
        const auto component = detail::RegimePair(model, a, b).component(regime, {1e-4}, {});
        total += std::exp(component.log_weight - chosen.log_z);
        if (std::ranges::count(heavy, regime, &detail::RegimePair::Component::regime) > 0)
          of_chosen += std::exp(component.log_weight - chosen.log_z);
        detail::add_times(of_all, std::exp(component.log_weight - chosen.log_z), component.posterior.pairs);
      }
      EXPECT_LT(total / of_chosen, 2);
      for (const WeightedPair& pair : of_all)
        error += std::abs(pair.weight / total - weight_of(chosen.pairs, pair.pair()));
      residues += static_cast<double>(a.codes.size());
    }
    EXPECT_LT(error / residues, 0.03);
  }
}

TEST(LearnedModel, SamplesFollowTheProbabilitiesAndMayBeEmpty) {
  constexpr int kDraws = 4000;
  for (const auto& [alphabet, a, b] : {std::tuple(Alphabet::protein, "MKTAYIAKQRQISFVK", "MRSAFIGQDEHLSYL"),
                                       std::tuple(Alphabet::nucleotide, "ACGGTCATTGCA", "ACGTCTTTGA")}) {
    const PairModel model = PairModel::learned(alphabet);
    const Sampler sampler = model.sampler(model.prepare({"", a}), model.prepare({"", b}));
    const PairPosterior posterior = learned(alphabet, a, b);
    std::map<ResiduePair, double> frequencies;
    std::map<Alignment, std::pair<double, double>> seen_and_stated;
    for (int index = 0; index < kDraws; ++index) {
      const Sample sample = sampler.draw(1, index);
      for (const ResiduePair pair : sample.alignment) frequencies[pair] += 1.0 / kDraws;
      auto& [seen, stated] = seen_and_stated[sample.alignment];
      seen += 1.0 / kDraws;
      stated = std::exp(sample.log_probability);
    }
    const auto noise = [](double p) { return 5 * std::sqrt((p * (1 - p) + 2e-3) / kDraws); };
    for (const WeightedPair& pair : posterior.pairs)
      ASSERT_NEAR(frequencies[pair.pair()], pair.weight, noise(pair.weight));
    for (const auto& [alignment, both] : seen_and_stated) ASSERT_NEAR(both.first, both.second, noise(both.second));
    EXPECT_NEAR(seen_and_stated[{}].first, 1 - posterior.related(), noise(posterior.related()));
  }
}

TEST(LearnedModel, RunsRepeatsAndUnknownLettersAreNoEvidence) {
  detail::Random random(2, 2);
  for (const Alphabet alphabet : kAlphabets) {
    const std::string_view letters = plain_letters(alphabet);
    const std::string unknown(300, alphabet == Alphabet::protein ? 'X' : 'N');
    EXPECT_LT(learned(alphabet, unknown, unknown).related(), 0.9);
    EXPECT_LT(learned(alphabet, unknown, random_residues(random, 200, letters)).related(), 0.9);
    for (const std::string_view unit : {"A", "CA", "CAG", "GGGTTA"}) {
      const auto with_repeat = [&](int copies) {
        std::string residues = random_residues(random, 40, letters);
        while (copies-- > 0) residues += unit;
        return residues + random_residues(random, 30, letters);
      };
      EXPECT_LT(learned(alphabet, with_repeat(40), with_repeat(55)).related(), 0.2) << unit;
    }
    EXPECT_LT(learned(alphabet, random_residues(random, 400, "AAAATTTTCG"), random_residues(random, 400, "AAAATTTTCG"))
                  .related(),
              0.9);
  }
}

TEST(LearnedModel, SlowPiecesAndLongDeletionsLandInTheirPlaces) {
  detail::Random random(3, 3);
  for (const Alphabet alphabet : kAlphabets) {
    const std::string whole = random_residues(random, 1000, plain_letters(alphabet));
    for (const int first : {0, 333, 975}) {
      const PairPosterior piece = learned(alphabet, whole.substr(first, 25), whole);
      for (int i = 0; i < 25; ++i) ASSERT_GT(weight_of(piece.pairs, {i, first + i}), 0.9);
    }
    const PairPosterior deletion = learned(alphabet, whole, whole.substr(0, 200) + whole.substr(900));
    for (int j = 210; j < 300; ++j) ASSERT_GT(weight_of(deletion.pairs, {j + 700, j}), 0.95);
    // Only one of two swapped halves can be aligned, and the sums must not lose the longer.
    const PairPosterior swapped = learned(alphabet, whole, whole.substr(480) + whole.substr(0, 480));
    EXPECT_GT(weight_of(swapped.pairs, {700, 220}), 0.95);
  }
}

// Joined from domains of other folds: without an allowance for it, their odds grow with their length.
TEST(LearnedModelData, SlowLongStrangersAreNotCalledRelated) {
  SKIP_WITHOUT_DATA();
  const std::vector<Sequence> domains = read_sequences(data_path("distant/a.fa")).sequences;
  std::vector<std::string> joined(2);
  for (std::size_t k = 0; k < domains.size(); k += 23) {
    joined[2 * k / domains.size()] += domains[k].residues;
  }
  ASSERT_GT(std::min(joined[0].size(), joined[1].size()), 1000);
  EXPECT_LT(learned(Alphabet::protein, joined[0], joined[1]).related(), 0.9);
}

TEST(PairModel, OneBudgetHoldsForManyPairs) {
  detail::Random random(4, 4);
  const PairModel model = PairModel::learned(Alphabet::nucleotide);
  const PreparedSequence a = model.prepare({"", random_residues(random, 100, "ACGT")});
  const Budget budget(Limits{.work = 100'000});
  model.posterior(a, a, {}, budget);
  const auto many = [&] {
    for (int k = 0; k < 10; ++k) model.posterior(a, a, {}, budget);
  };
  EXPECT_TRUE(contains(message_of<LimitError>(many), "more than the limit of 1e+05 steps"));
  EXPECT_THROW(model.posterior(a, a, {0}, Limits{.memory = 250'000}), LimitError);
}

}  // namespace
}  // namespace robustalign::testing
