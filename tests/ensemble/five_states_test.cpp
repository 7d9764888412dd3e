// The chain of trust under one regime: enumeration, the plain recurrence, the vector code, and the samples.
#include <robustalign/ensemble/detail/learned/five_backtracker.hpp>
#include <robustalign/ensemble/detail/learned/network.hpp>

#include "support/chi_square.hpp"
#include "support/enumeration.hpp"
#include "support/five_state_cases.hpp"

#include <cmath>
#include <numeric>

namespace robustalign::testing {
namespace {

using detail::Precision;
using detail::RegimePosterior;

TEST(FiveStates, ThePlainRecurrenceEqualsEnumeration) {
  for (int seed = 0; seed < 72; ++seed) {
    SCOPED_TRACE(seed);
    const FiveStateCase given(seed, 1 + seed % 6, 1 + seed / 6 % 6);
    const detail::FiveStates problem = given.problem();
    double z = 0;
    std::vector<double> by_pair(given.a.size() * given.b.size());
    for (const Alignment& alignment : all_alignments(given.a.size(), given.b.size())) {
      if (alignment.empty()) continue;
      const double weight = weight_by_definition(problem, alignment);
      ASSERT_NEAR(problem.log_weight(alignment), std::log(weight), 1e-4);
      z += weight;
      for (const auto [i, j] : alignment) by_pair[i * given.b.size() + j] += weight;
    }
    const RegimePosterior plain = detail::plain_regime_posterior(problem, {});
    ASSERT_NEAR(plain.log_z, std::log(z), 1e-4);
    ASSERT_EQ(plain.pairs.size(), by_pair.size());
    for (std::size_t k = 0; k < by_pair.size(); ++k) ASSERT_NEAR(plain.pairs[k].weight, by_pair[k] / z, 1e-5);
  }
}

void expect_same_sums(const RegimePosterior& fast, const RegimePosterior& plain, double tolerance) {
  ASSERT_NEAR(fast.log_z, plain.log_z, tolerance * (1 + std::abs(plain.log_z) / 10));
  ASSERT_TRUE(std::ranges::is_sorted(fast.pairs, {}, &WeightedPair::pair));
  for (const WeightedPair& pair : plain.pairs) ASSERT_NEAR(weight_of(fast.pairs, pair.pair()), pair.weight, tolerance);
  for (const WeightedPair& pair : fast.pairs) ASSERT_NEAR(weight_of(plain.pairs, pair.pair()), pair.weight, tolerance);
  for (const auto side : {&RegimePosterior::matched_a, &RegimePosterior::matched_b}) {
    ASSERT_EQ((fast.*side).size(), (plain.*side).size());
    for (std::size_t k = 0; k < (plain.*side).size(); ++k) ASSERT_NEAR((fast.*side)[k], (plain.*side)[k], tolerance);
  }
}

TEST(FiveStates, EachVectorTargetEqualsThePlainRecurrence) {
  int seed = 0;
  for (const int m : {1, 2, 5, 37}) {
    for (const int n : {1, 3, 15, 16, 17, 32, 33, 70}) {
      SCOPED_TRACE(++seed);
      const FiveStateCase given(seed, m, n);
      const detail::RegimeRequest request{seed % 2 * 1e-6, true};
      const RegimePosterior plain = detail::plain_regime_posterior(given.problem(), request);
      for_each_target([&] {
        for (const Precision precision : {Precision::floats, Precision::doubles})
          expect_same_sums(detail::scaled_regime_posterior(given.problem(), request, precision).value(), plain, 1e-4);
      });
    }
  }
}

// Two domains in the other order: the rows in between hold sums that are far apart, and the smaller one wins.
TEST(FiveStates, AFastPathThatLosesRangeSaysSo) {
  detail::Random random(1, 1);
  const auto& model = detail::LearnedWeights::builtin(Alphabet::nucleotide);
  for (const auto& [length, floats_suffice, doubles_suffice] :
       {std::tuple(20, true, true), std::tuple(130, false, true)}) {
    const std::string first = random_residues(random, length, "ACGT");
    const std::string second = random_residues(random, length + 5, "ACGT");
    const FiveStateCase given(model, model.starting_regimes[1], first + second, second + first);
    const detail::RegimeRequest request{1e-6, true};
    const RegimePosterior plain = detail::plain_regime_posterior(given.problem(), request);
    for (const auto& [precision, suffices] :
         {std::pair(Precision::floats, floats_suffice), std::pair(Precision::doubles, doubles_suffice)}) {
      const std::optional<RegimePosterior> fast = detail::scaled_regime_posterior(given.problem(), request, precision);
      ASSERT_EQ(fast.has_value(), suffices) << length;
      if (fast) expect_same_sums(*fast, plain, 1e-4);
    }
  }
}

TEST(FiveStates, SlowFloatsCarryALongDeletionUnderEveryBuiltinRegime) {
  detail::Random random(2, 2);
  for (const Alphabet alphabet : {Alphabet::protein, Alphabet::nucleotide}) {
    const auto& model = detail::LearnedWeights::builtin(alphabet);
    const std::string_view letters = alphabet == Alphabet::protein ? kAminoAcids : "ACGT";
    const std::string whole = random_residues(random, 500, letters);
    const std::string part = mutated(random, whole.substr(0, 120) + whole.substr(420), 0.1, letters);
    for (std::size_t regime = 0; regime < model.regimes.size(); ++regime) {
      SCOPED_TRACE(regime);
      const FiveStateCase given(model, regime, regime % 2 == 0 ? whole : part, regime % 2 == 0 ? part : whole);
      const detail::RegimeRequest request{1e-6, true};
      expect_same_sums(detail::scaled_regime_posterior(given.problem(), request, Precision::floats).value(),
                       detail::plain_regime_posterior(given.problem(), request), 2e-4);
    }
  }
}

TEST(FiveStates, SamplesFollowTheWeightsOfEnumeration) {
  constexpr int kDraws = 20'000;
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const FiveStateCase given(seed, 1 + seed % 6, 5 - seed % 4);
    const detail::FiveBacktracker backtracker(given.problem());
    const std::vector<Alignment> all = all_alignments(given.a.size(), given.b.size());
    std::vector<double> expected(all.size());
    for (std::size_t k = 1; k < all.size(); ++k) expected[k] = weight_by_definition(given.problem(), all[k]);
    const double z = std::accumulate(expected.begin(), expected.end(), 0.0);
    for (double& count : expected) count *= kDraws / z;
    std::vector<double> observed(all.size());
    detail::Random random(seed, 0);
    for (int draw = 0; draw < kDraws; ++draw)
      ++observed.at(std::ranges::lower_bound(all, backtracker.draw(random)) - all.begin());
    EXPECT_EQ(observed[0], 0);
    EXPECT_GT(chi_square_p(observed, expected), 1e-4);
  }
}

/// Network's formula, one number at a time.
std::vector<double> plain_outputs(const detail::Network& network, const detail::Codes& codes, int residue) {
  using detail::Network;
  constexpr int kChannels = Network::kChannels;
  using Rows = std::vector<std::vector<double>>;
  const int length = static_cast<int>(codes.size());
  const auto add_convolution = [&](const Network::Convolution& layer, const Rows& input, int width, int dilation,
                                   Rows& sums) {
    for (int k = 0; k < length; ++k) {
      for (int channel = 0; channel < kChannels; ++channel) {
        sums[k][channel] += layer.bias[channel];
        for (int place = 0; place < width; ++place) {
          const int at = k + (place - width / 2) * dilation;
          for (std::size_t x = 0; at >= 0 && at < length && x < input[at].size(); ++x)
            sums[k][channel] +=
                std::max(0.0, input[at][x]) * layer.weights[(place * input[at].size() + x) * kChannels + channel];
        }
      }
    }
  };
  Rows letters(length, std::vector<double>(Network::kLetters));
  for (int k = 0; k < length; ++k) letters[k][Network::letter_of(codes[k])] = 1;
  Rows state(length, std::vector<double>(kChannels));
  add_convolution(network.first, letters, Network::kFirstWidth, 1, state);
  for (std::size_t k = 0; k < network.layers.size(); ++k)
    add_convolution(network.layers[k], Rows(state), Network::kWidth, Network::kDilations[k], state);
  std::vector<double> outputs(Network::kOutputs);
  for (int channel = 0; channel < kChannels; ++channel) {
    double mixed = network.own_letter[Network::letter_of(codes[residue]) * kChannels + channel];
    for (int x = 0; x < kChannels; ++x) mixed += state[residue][x] * network.mix[x * kChannels + channel];
    for (int k = 0; k < Network::kOutputs; ++k)
      outputs[k] += std::max(0.0, mixed) * network.last[channel * Network::kStride + k];
  }
  return outputs;
}

TEST(Network, EachVectorTargetEqualsTheFormula) {
  detail::Random random(3, 3);
  const detail::Network& network = detail::LearnedWeights::builtin(Alphabet::protein).network.value();
  for (const int length : {1, 6, 21}) {
    const detail::Codes codes =
        detail::encode({"", random_residues(random, length, detail::letters(Alphabet::protein))}, Alphabet::protein);
    for (const int residue : {length / 3, length - 1}) {
      const std::vector<double> plain = plain_outputs(network, codes, residue);
      for_each_target([&] {
        const std::vector<float> fast = network.outputs(codes);
        for (std::size_t k = 0; k < plain.size(); ++k)
          ASSERT_NEAR(fast[residue * detail::Network::kStride + k], plain[k], 1e-4);
      });
    }
  }
}

}  // namespace
}  // namespace robustalign::testing
