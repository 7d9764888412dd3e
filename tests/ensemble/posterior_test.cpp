#include <robustalign/ensemble/detail/scored/forward_backward.hpp>
#include <robustalign/pairwise/optimal.hpp>

#include "support/enumeration.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <cmath>

namespace robustalign::testing {
namespace {

const Beta kOwn{Temperature{1}};
const PosteriorOptions kAllPairs{.min_probability = 0};

detail::Grid grid_of(const Case& given) {
  return detail::make_grid(given.a, given.b, given.family.model.alphabet(), given.family.mode, {});
}

void expect_same(const Posterior& got, const Posterior& expected, double tolerance) {
  EXPECT_NEAR(got.log_z, expected.log_z, tolerance * (1 + std::abs(expected.log_z)));
  ASSERT_EQ(got.pairs.size(), expected.pairs.size());
  for (std::size_t k = 0; k < got.pairs.size(); ++k) {
    ASSERT_EQ(got.pairs[k].pair(), expected.pairs[k].pair());
    ASSERT_NEAR(got.pairs[k].weight, expected.pairs[k].weight, tolerance);
  }
  for (const auto side : {&Posterior::a, &Posterior::b}) {
    ASSERT_EQ((got.*side).size(), (expected.*side).size());
    for (std::size_t k = 0; k < (got.*side).size(); ++k) {
      ASSERT_NEAR((got.*side)[k].gap, (expected.*side)[k].gap, tolerance);
      ASSERT_NEAR((got.*side)[k].entropy, (expected.*side)[k].entropy, 100 * tolerance);
    }
  }
}

/// Of an ensemble that holds just these alignments.
Posterior posterior_among(std::span<const Alignment> alignments, const Case& given, Beta beta) {
  const Scoring scoring = given.scoring();
  const auto m = static_cast<int>(given.a.residues.size());
  const auto n = static_cast<int>(given.b.residues.size());
  Posterior posterior;
  for (int k = 0; k < m * n; ++k) posterior.pairs.push_back({k / n, k % n});
  double z = 0;
  for (const Alignment& alignment : alignments) {
    const auto weight =
        static_cast<double>(std::exp(beta.value * score_by_definition(alignment, given.a, given.b, scoring)));
    z += weight;
    for (const ResiduePair pair : alignment) posterior.pairs[pair.i * n + pair.j].weight += weight;
  }
  for (WeightedPair& pair : posterior.pairs) pair.weight /= z;
  posterior.log_z = std::log(z);
  detail::summarise_positions(posterior, m, n);
  return posterior;
}

/// Whether it skips residues of both sequences in one place. The overhangs of a local alignment are no gaps, and the
/// alignment with no pairs belongs to every ensemble.
bool has_touching_gaps(const Alignment& alignment, int m, int n, Mode mode) {
  if (alignment.empty()) return false;
  Alignment path = alignment;
  if (mode != Mode::local) {
    path.insert(path.begin(), ResiduePair{-1, -1});
    path.push_back({m, n});
  }
  const auto skips_both = [](ResiduePair from, ResiduePair to) { return to.i > from.i + 1 && to.j > from.j + 1; };
  return std::ranges::adjacent_find(path, skips_both) != path.end();
}

TEST(Posterior, EnumerationChecksThePlainRecurrence) {
  for_each_case(300, 0, 6, [](const Case& given) {
    const Scoring scoring = given.scoring();
    const detail::Grid grid = grid_of(given);
    const Posterior expected = posterior_among(all_alignments(grid.m(), grid.n()), given, kOwn);
    expect_same(detail::plain_posterior(grid, {scoring, kOwn}, kAllPairs), expected, 1e-12);
    expect_same(match_probabilities(given.a, given.b, scoring, kOwn, kAllPairs), expected, 1e-12);
  });
}

TEST(Posterior, EnumerationChecksGapsThatMayNotTouch) {
  for_each_case(60, 0, 6, [](Case given) {
    for (const Mode mode : {Mode::global, Mode::free_ends, Mode::local}) {
      given.family.mode = mode;
      SCOPED_TRACE(given.command());
      detail::Grid grid = grid_of(given);
      grid.gaps_touch = false;
      std::vector<Alignment> allowed = all_alignments(grid.m(), grid.n());
      std::erase_if(allowed, [&](const Alignment& each) { return has_touching_gaps(each, grid.m(), grid.n(), mode); });
      for (const Beta beta : {kOwn, Beta(0.0)}) {  // at 0 Z is a count, in which no alignment is too light to show
        const Posterior expected = posterior_among(allowed, given, beta);
        const detail::Weights weights(given.scoring(), beta);
        expect_same(detail::plain_posterior(grid, weights, kAllPairs), expected, 1e-12);
        for_each_target([&] {
          expect_same(detail::scaled_posterior(grid, weights, kAllPairs).value(), expected, 1e-11);
          EXPECT_NEAR(detail::scaled_log_z(grid, weights).value(), expected.log_z, 1e-10);
        });
      }
    }
  });
}

TEST(Posterior, ThePlainRecurrenceChecksEveryVectorTarget) {
  for_each_case(120, 1, 70, [](const Case& given) {
    detail::Grid grid = grid_of(given);
    grid.gaps_touch = (grid.m() + grid.n()) % 4 != 0;
    const detail::Weights weights(given.scoring(), Beta(Temperature{grid.m() % 2 == 0 ? 1.0 : 2.5}));
    const Posterior plain = detail::plain_posterior(grid, weights, kAllPairs);
    // The posterior's Z is summed backwards, and this one forwards.
    EXPECT_NEAR(detail::sweep(grid, detail::SumOfWeights(grid, weights)).log(), plain.log_z, 1e-10);
    for_each_target([&] {
      expect_same(detail::scaled_posterior(grid, weights, kAllPairs).value(), plain, 1e-11);
      EXPECT_NEAR(detail::scaled_log_z(grid, weights).value(), plain.log_z, 1e-10);
    });
  });
}

TEST(Posterior, LongRowsListTheSamePairsInOrder) {
  for_each_case(6, 530, 600, [](const Case& given) {  // past one word of marks in the widest vectors
    const detail::Grid grid = grid_of(given);
    const detail::Weights weights(given.scoring(), Beta(Temperature{2}));
    const Posterior plain = detail::plain_posterior(grid, weights, {});
    for_each_target([&] { expect_same(detail::posterior_of(grid, weights, {}), plain, 1e-10); });
  });
}

TEST(Posterior, AtBetaZeroCountsTheAlignments) {
  for (const Mode mode : {Mode::global, Mode::free_ends, Mode::local}) {
    const Scoring scoring = ScoringFamily{RateModel::builtin("wag"), {}, mode}.at(Pam{100});
    EXPECT_NEAR(
        match_probabilities({"a", std::string(900, 'W')}, {"b", std::string(700, 'C')}, scoring, Beta(0.0)).log_z,
        std::lgamma(1601) - std::lgamma(901) - std::lgamma(701), 1e-9);
  }
}

TEST(Posterior, AsItCoolsOnlyTheOptimaCount) {
  for_each_case(40, 5, 50, [](const Case& given) {
    const Beta cold(1e5);
    const OptimalSet best = optimal_alignments(given.a, given.b, given.scoring());
    const double log_z = match_probabilities(given.a, given.b, given.scoring(), cold).log_z;
    EXPECT_NEAR(log_z - cold.value * best.score, std::log(std::stod(best.count)), 1e-3);
  });
}

TEST(Posterior, SwappingTheInputsMirrorsIt) {
  for_each_case(40, 5, 50, [](const Case& given) {
    Posterior mirrored = match_probabilities(given.b, given.a, given.scoring(), kOwn, kAllPairs);
    for (WeightedPair& pair : mirrored.pairs) std::swap(pair.i, pair.j);
    std::ranges::sort(mirrored.pairs, {}, [](const WeightedPair& pair) { return std::pair(pair.i, pair.j); });
    std::swap(mirrored.a, mirrored.b);
    expect_same(mirrored, match_probabilities(given.a, given.b, given.scoring(), kOwn, kAllPairs), 1e-11);
  });
}

TEST(ExpectedAccuracy, EqualsEnumerationAtAnyThreshold) {
  for_each_case(150, 1, 6, [](const Case& given) {
    const std::vector<WeightedPair> pairs =
        match_probabilities(given.a, given.b, given.scoring(), kOwn, kAllPairs).pairs;
    for (const double threshold : {0.0, 0.3}) {
      const auto gain = [&](const Alignment& alignment) {
        double sum = 0;
        for (const ResiduePair pair : alignment) sum += weight_of(pairs, pair) - threshold;
        return sum;
      };
      const std::vector<Alignment> all = all_alignments(given.a.residues.size(), given.b.residues.size());
      const Alignment chosen = expected_accuracy_alignment(pairs, threshold);
      EXPECT_TRUE(std::ranges::binary_search(all, chosen));
      EXPECT_NEAR(gain(chosen), gain(std::ranges::max(all, {}, gain)), 1e-12);
    }
  });
}

/// Sums with an exponent of 32 bits, and with one pair forbidden if need be.
struct PreciseSums {
  using Value =
      boost::multiprecision::number<boost::multiprecision::cpp_bin_float<64, boost::multiprecision::digit_base_2>>;

  PreciseSums(const detail::Grid& of, const Scoring& scoring, Beta beta)
      : grid(of), codes(scoring.matrix.letters().size()) {
    for (const double score : scoring.matrix.scores()) match.emplace_back(exp(Value(beta.value) * score));
    const Value open = exp(Value(beta.value) * -scoring.gaps.open);
    const Value extend = exp(Value(beta.value) * -scoring.gaps.extend);
    for (const Value& opens : {Value(1), open, Value(open * open)}) {
      std::vector<Value>& powers = gaps.emplace_back(1, opens);
      while (std::ssize(powers) <= grid.m() + grid.n() + 1) powers.emplace_back(powers.back() * extend);
    }
  }
  static Value no_path() { return 0; }
  static Value empty_path() { return 1; }
  static Value either(const Value& x, const Value& y) { return x + y; }
  Value then(const Value& x, ResiduePair pair) const {
    return pair == forbidden ? Value(0) : Value(x * match[grid.a[pair.i] * codes + grid.b[pair.j]]);
  }
  Value then(const Value& x, detail::Gaps skipped) const { return x * gaps[skipped.opens][skipped.extends]; }

  const detail::Grid& grid;
  std::size_t codes;
  std::vector<Value> match;
  std::vector<std::vector<Value>> gaps;
  ResiduePair forbidden{-1, -1};
};

void expect_precise(const Case& given, Beta beta, ResiduePair probe) {
  const Posterior posterior = match_probabilities(given.a, given.b, given.scoring(), beta);
  const detail::Grid grid = grid_of(given);
  PreciseSums sums(grid, given.scoring(), beta);
  const PreciseSums::Value z = detail::sweep(grid, sums);
  EXPECT_NEAR(posterior.log_z, log(z).convert_to<double>(), 1e-11 * std::abs(posterior.log_z));
  sums.forbidden = probe;
  const double probability = 1 - (detail::sweep(grid, sums) / z).convert_to<double>();
  EXPECT_GT(probability, 0.01);
  EXPECT_NEAR(weight_of(posterior.pairs, probe), probability, 1e-9);
}

class PosteriorRange : public ::testing::Test {
 protected:
  std::string residues(int length) { return random_residues(random_, length, kAminoAcids); }
  static Case with(const std::string& a, const std::string& b, Mode mode = Mode::global) {
    return {{"a", a}, {"b", b}, {RateModel::builtin("dayhoff"), {}, mode}, {100, 100}};
  }

  detail::Random random_{7, 7};
};

TEST_F(PosteriorRange, SlowFiveThousandTryptophans) {
  expect_precise(with(std::string(5000, 'W'), std::string(5000, 'W')), kOwn, {2500, 2500});
}

TEST_F(PosteriorRange, SlowDomainInsideFiveThousandResidues) {
  const std::string domain = residues(100);
  const std::string whole = residues(3000) + domain + residues(1900);
  const Case charged = with(domain, whole);
  EXPECT_FALSE(detail::scaled_posterior(grid_of(charged), {charged.scoring(), kOwn}, {}))
      << "a row's range must be seen to be lost";
  expect_precise(charged, kOwn, {50, 3050});
  expect_precise(with(whole, domain), kOwn, {3050, 50});
  expect_precise(with(domain, whole, Mode::free_ends), kOwn, {50, 3050});
}

TEST_F(PosteriorRange, SlowTwoRepeatsFarApart) {
  const std::string domain = residues(100);
  const std::string whole = domain + residues(4000) + domain;
  for (const Mode mode : {Mode::global, Mode::local}) {
    expect_precise(with(domain, whole, mode), kOwn, {50, 50});
    expect_precise(with(whole, domain, mode), kOwn, {4150, 50});
  }
}

TEST_F(PosteriorRange, LowTemperatures) {
  const std::string a = residues(200);
  for (const double temperature : {0.05, 0.08, 0.2}) {
    expect_precise(with(a, a.substr(0, 20) + mutated(random_, a.substr(20), 0.6, kAminoAcids)),
                   Beta(Temperature{temperature}), {10, 10});
  }
}

TEST(IntervalPosterior, BoundsAndAverageAreWithinTheirErrorOfAFineGrid) {
  for_each_case(16, 20, 60, [](const Case& given) {
    const IntervalPosterior result = match_probabilities(given.a, given.b, given.family, given.range, kOwn, kAllPairs);
    EXPECT_LT(result.error, 0.005);
    constexpr int kIntervals = 200;
    const detail::Grid grid = grid_of(given);
    std::vector<ProbabilityBounds> bounds(result.bounds.size(), {1, 0});
    std::vector<double> sums(bounds.size());
    double total = 0;
    for (int point = 0; point <= kIntervals; ++point) {
      const Scoring scoring = given.family.at(
          Pam{given.range.low * std::pow(given.range.high / given.range.low, 1.0 * point / kIntervals)});
      const Posterior at = match_probabilities(given.a, given.b, scoring, kOwn, kAllPairs);
      const double weight =
          std::exp(at.log_z - detail::log_z_of(grid, detail::Weights(scoring, kOwn).of_gaps_alone())) /
          (point % kIntervals == 0 ? 2 : 1);
      total += weight;
      for (std::size_t k = 0; k < sums.size(); ++k) {
        bounds[k] = {std::min(bounds[k].lower, at.pairs[k].weight), std::max(bounds[k].upper, at.pairs[k].weight)};
        sums[k] += weight * at.pairs[k].weight;
      }
    }
    for (std::size_t k = 0; k < sums.size(); ++k) {
      ASSERT_NEAR(result.bounds[k].lower, bounds[k].lower, result.error + 1e-4);
      ASSERT_NEAR(result.bounds[k].upper, bounds[k].upper, result.error + 1e-4);
      ASSERT_NEAR(result.average.pairs[k].weight, sums[k] / total, 0.005);
    }
  });
}

TEST(DistanceEstimate, WithoutGapsIsJukesAndCantorsFormula) {
  std::string a;
  for (int k = 0; k < 200; ++k) a += "ACGT";
  std::string b = a;
  for (std::size_t k = 0; k < b.size(); k += 5) b[k] = b[k] == 'A' ? 'C' : 'A';
  const ScoringFamily family{RateModel::builtin("jc69"), {GapOpen{350}, GapExtend{1}}};
  const DistanceEstimate estimate = estimate_distance({"a", a}, {"b", b}, family, kOwn);
  const auto log_likelihood = [&](double t) {
    const double differing = 1 - family.model.expected_identity(Pam{t});
    return 160 * std::log(differing) + 640 * std::log(1 - differing);
  };
  EXPECT_NEAR(estimate.distance, std::log(1 - 0.2 * 4 / 3) / std::log(1 - 0.04 / 3), 0.01);
  EXPECT_NEAR(log_likelihood(estimate.distance) - log_likelihood(estimate.interval.low), 1.92, 0.01);
  EXPECT_NEAR(log_likelihood(estimate.distance) - log_likelihood(estimate.interval.high), 1.92, 0.01);
}

}  // namespace
}  // namespace robustalign::testing
