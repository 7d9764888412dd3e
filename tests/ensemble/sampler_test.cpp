#include <robustalign/ensemble/sampler.hpp>
#include <robustalign/jobs/pair/pair_jobs.hpp>

#include "support/chi_square.hpp"
#include "support/enumeration.hpp"

#include <cmath>
#include <map>

namespace robustalign::testing {
namespace {

TEST(Sampler, FollowsTheWeightsOfEnumeration) {
  for_each_case(40, 1, 5, [](const Case& given) {
    constexpr int kDraws = 20'000;
    const Beta beta(Temperature{2});
    const Scoring scoring = given.scoring();
    const double log_z = match_probabilities(given.a, given.b, scoring, beta).log_z;
    const std::vector<Alignment> all = all_alignments(given.a.residues.size(), given.b.residues.size());
    std::vector<double> expected;
    expected.reserve(all.size());
    for (const Alignment& alignment : all) {
      expected.push_back(kDraws * std::exp(beta.value * static_cast<double>(
                                                            score_by_definition(alignment, given.a, given.b, scoring)) -
                                           log_z));
    }
    const Sampler sampler(given.a, given.b, scoring, beta);
    std::vector<double> observed(all.size());
    for (int index = 0; index < kDraws; ++index) {
      const Sample sample = sampler.draw(1, index);
      const std::size_t k = std::ranges::lower_bound(all, sample.alignment) - all.begin();
      ASSERT_EQ(all.at(k), sample.alignment);
      ASSERT_NEAR(sample.log_probability, std::log(expected[k] / kDraws), 1e-9);
      ++observed[k];
    }
    EXPECT_GT(chi_square_p(observed, expected), 1e-4);
  });
}

void expect_pair_frequencies(const Sampler& sampler, std::span<const WeightedPair> pairs, double bias) {
  constexpr int kDraws = 4000;
  std::map<ResiduePair, double> frequencies;
  for (int index = 0; index < kDraws; ++index) {
    for (const ResiduePair pair : sampler.draw(2, index).alignment) frequencies[pair] += 1.0 / kDraws;
  }
  for (const WeightedPair& pair : pairs) {
    const double spread = std::sqrt((pair.weight * (1 - pair.weight) + 1e-3) / kDraws);
    ASSERT_NEAR((frequencies[{pair.i, pair.j}]), pair.weight, 5 * spread + bias);
  }
}

TEST(Sampler, PairFrequenciesFollowTheMatchProbabilities) {
  for_each_case(12, 30, 60, [](const Case& given) {
    const Beta beta(Temperature{1});
    expect_pair_frequencies({given.a, given.b, given.scoring(), beta},
                            match_probabilities(given.a, given.b, given.scoring(), beta).pairs, 0);
    const IntervalPosterior interval = match_probabilities(given.a, given.b, given.family, given.range, beta);
    expect_pair_frequencies({given.a, given.b, given.family, interval.estimate, beta}, interval.average.pairs, 0.01);
  });
}

TEST(SampleSummary, AgreesWithTheSamplesOnAnyThreadCount) {
  const Case given = random_case(3, 8, 8);
  const Sampler sampler(given.a, given.b, given.scoring(), Beta(Temperature{3}));
  const Alignment reference{{0, 0}, {1, 1}, {4, 5}};
  std::map<Alignment, std::uint64_t> times;
  std::vector<std::uint64_t> by_right_pairs(4);
  for (int index = 0; index < 3000; ++index) {
    const Alignment alignment = sampler.draw(9, index).alignment;
    ++times[alignment];
    ++by_right_pairs[std::ranges::count_if(reference,
                                           [&](ResiduePair pair) { return std::ranges::count(alignment, pair) > 0; })];
  }
  for (const int threads : {1, 2}) {
    const SampleSummary summary = summarise_samples(sampler, {3000, 9, 1, reference, threads});
    EXPECT_EQ(summary.distinct, times.size());
    EXPECT_EQ(summary.by_right_pairs, by_right_pairs);
    EXPECT_EQ(summary.frequent.at(0).times, times[summary.frequent[0].sample.alignment]);
  }
}

TEST(SampleSummary, CountsTheSamplesThatAreAsRightAsTheOptimum) {
  const Sequence a{"a", "MKWAW"};
  const Sequence b{"b", "MKWW"};
  jobs::SampleJob job;
  job.samples = 2000;
  job.prepare(std::array{a, b}, [](const std::string&) {});
  jobs::Pair pair = job.pair(a, b);
  const auto summary = job.summarise(pair, job.run(pair), {a, {"b", "MKW-W"}}, 1, 1);
  ASSERT_TRUE(summary.correctness);
  EXPECT_EQ(summary.correctness->of_optimum, 1);
  EXPECT_DOUBLE_EQ(summary.correctness->at_least_optimum, static_cast<double>(summary.by_right_pairs.at(4)) / 2000);
}

}  // namespace
}  // namespace robustalign::testing
