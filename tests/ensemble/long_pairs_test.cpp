// The band and the pieces of long, close pairs, against the whole grid.
#include <robustalign/ensemble/detail/learned/five_backtracker.hpp>
#include <robustalign/ensemble/detail/learned/regime_choice.hpp>
#include <robustalign/ensemble/detail/learned/seeds.hpp>
#include <robustalign/ensemble/detail/scored/band.hpp>
#include <robustalign/ensemble/detail/scored/forward_backward.hpp>

#include "support/hard_families.hpp"
#include "support/long_pairs.hpp"

#include <fmt/format.h>

#include <cstring>
#include <map>

namespace robustalign::testing {
namespace {

double greatest_difference(std::span<const WeightedPair> first, std::span<const WeightedPair> second) {
  double greatest = 0;
  for (const WeightedPair& pair : first)
    greatest = std::max(greatest, std::abs(pair.weight - weight_of(second, pair.pair())));
  for (const WeightedPair& pair : second)
    greatest = std::max(greatest, std::abs(pair.weight - weight_of(first, pair.pair())));
  return greatest;
}

template <class Draw>
std::vector<WeightedPair> frequencies_of(int count, Draw draw) {
  std::map<ResiduePair, double> shares;
  for (int k = 0; k < count; ++k) {
    for (const ResiduePair pair : draw(k)) shares[pair] += 1.0 / count;
  }
  std::vector<WeightedPair> pairs;
  pairs.reserve(shares.size());
  for (const auto& [pair, share] : shares) pairs.push_back({pair.i, pair.j, share});
  return pairs;
}

TEST(Band, SlowGivesTheProbabilitiesAndTheSamplesOfTheWholeGrid) {
  int turn = 0;
  for (const auto& [kind, a, b] : long_pairs(6000)) {
    const Scoring scoring = ScoringFamily{RateModel::builtin("k80"), {}, static_cast<Mode>(turn++ % 3)}.at(Pam{50});
    const Beta beta(Temperature{1});
    const detail::Grid grid = detail::make_grid(a, b, Alphabet::nucleotide, scoring.mode, {});
    const detail::Weights weights(scoring, beta);
    ASSERT_TRUE(detail::weighty_band(grid, weights)) << kind;
    const Posterior banded = detail::posterior_of(grid, weights, {1e-8});
    const Posterior whole = detail::posterior_of(grid, weights, {detail::tuning::kOutsideBand / 2});
    EXPECT_NEAR(banded.log_z, whole.log_z, 1e-8) << kind;
    EXPECT_LT(greatest_difference(banded.pairs, whole.pairs), 2e-8) << kind;
    for (int i = 0; i < grid.m(); ++i) ASSERT_NEAR(banded.a[i].entropy, whole.a[i].entropy, 1e-7) << kind << i;
    const Sampler sampler(a, b, scoring, beta);
    EXPECT_LT(
        greatest_difference(frequencies_of(200, [&](int k) { return sampler.draw(1, k).alignment; }), whole.pairs),
        0.15)
        << kind;
  }
}

TEST(Band, SlowWidensWithTheTemperatureAndThenGivesWay) {
  const auto [kind, a, b] = long_pairs(6000)[0];
  const Scoring scoring = ScoringFamily{RateModel::builtin("k80")}.at(Pam{50});
  const detail::Grid grid = detail::make_grid(a, b, Alphabet::nucleotide, scoring.mode, {});
  const auto band_at = [&](double temperature) {
    return detail::weighty_band(grid, {scoring, Beta(Temperature{temperature})});
  };
  const detail::WeightyBand warm = band_at(1.6).value();
  EXPECT_GT(warm.cells(), band_at(0.5).value().cells());
  EXPECT_NEAR(warm.z.log(), detail::log_z_of(grid, {scoring, Beta(Temperature{1.6})}), 1e-8);
  EXPECT_FALSE(band_at(10));
}

struct PreparedPair {
  PreparedPair(const Sequence& first, const Sequence& second, Alphabet alphabet)
      : a{nullptr, detail::encode(first, alphabet)}, b{nullptr, detail::encode(second, alphabet)} {
    for (detail::Prepared* each : {&a, &b}) detail::learned_ensemble(alphabet)->prepare(*each);
  }
  detail::Prepared a;
  detail::Prepared b;
};

void expect_pieces_as_whole(const Sequence& a, const Sequence& b, Alphabet alphabet, std::size_t regime) {
  const PreparedPair prepared(a, b, alphabet);
  detail::RegimePair pair(detail::LearnedWeights::builtin(alphabet), prepared.a, prepared.b);
  const detail::RegimeRequest request{1e-4, true};
  const detail::RegimePair::Component pieces = pair.component(regime, request, {});
  ASSERT_GT(pieces.cuts.size(), 4);
  const detail::RegimePosterior whole = detail::plain_regime_posterior(pair.under(regime), request);
  EXPECT_NEAR(pieces.posterior.log_z, whole.log_z, 2e-3);
  EXPECT_NEAR(pieces.posterior.expected_pairs, whole.expected_pairs, 0.02);
  EXPECT_LT(greatest_difference(pieces.posterior.pairs, whole.pairs), 1e-3);
  for (std::size_t j = 0; j < whole.matched_b.size(); ++j)
    ASSERT_NEAR(pieces.posterior.matched_b[j], whole.matched_b[j], 1e-3);
  const detail::PiecewiseBacktracker backtracker(pair.under(regime), pieces.cuts);
  detail::Random random(1, 2);
  EXPECT_LT(greatest_difference(frequencies_of(200, [&](int) { return backtracker.draw(random); }), whole.pairs), 0.15);
}

TEST(Pieces, SlowGiveTheProbabilitiesAndTheSamplesOfTheWholeGrid) {
  for (const auto& [kind, a, b] : long_pairs(900)) {
    SCOPED_TRACE(kind);
    expect_pieces_as_whole(a, b, Alphabet::nucleotide, 3);
  }
  detail::Random random(3, 3);
  const std::string protein = random_residues(random, 1600, kAminoAcids);
  expect_pieces_as_whole({"a", protein}, {"b", mutated(random, protein, 0.1, kAminoAcids)}, Alphabet::protein, 1);
}

/// Pairs in which anchors lie off the heaviest alignment, or may: a close run beside a long distant homology, in
/// another order; and the generator's repeats, rotations and swaps.
std::vector<LongPair> pairs_with_rivals(int length) {
  std::vector<LongPair> pairs;
  const auto made = [&](double distance, const std::string& events, std::uint64_t seed) {
    const std::vector<Sequence> both = unaligned_sequences(
        hard_family(Alphabet::nucleotide, events, {.length = length, .distance = distance, .seed = seed}).rows);
    pairs.push_back({events, both[0], both[1]});
  };
  for (std::uint64_t seed = 1; seed <= 2; ++seed) {
    made(55, fmt::format("moved-tag:{}", length / 10), seed);
    made(55, fmt::format("flank:{0},moved-tag:{1},other-ends:{0}", length / 4, length / 12), seed);
    made(8, fmt::format("rotation:{}", length / 20), seed);
    made(15, fmt::format("repeat-gain:{},swap:{}", length / 5, length / 15), seed);
  }
  return pairs;
}

TEST(Pieces, SlowLeaveOutNoHeavierAlignment) {
  int cut = 0;
  for (const auto& [kind, a, b] : pairs_with_rivals(1500)) {
    const PreparedPair prepared(a, b, Alphabet::nucleotide);
    const auto& model = detail::LearnedWeights::builtin(Alphabet::nucleotide);
    detail::RegimePair pair(model, prepared.a, prepared.b);
    cut += pair.cuts().empty() ? 0 : 1;
    for (const std::size_t regime : model.starting_regimes) {
      const detail::RegimePosterior pieces = pair.component(regime, {1e-4}, {}).posterior;
      const detail::RegimePosterior whole =
          detail::scaled_regime_posterior(pair.under(regime), {1e-4}, detail::Precision::doubles).value();
      // Under a regime with many gaps, each of some twenty cuts leaves out a few alignments in a thousand.
      EXPECT_NEAR(pieces.log_z, whole.log_z, 0.1) << kind << ", regime " << regime;
      EXPECT_LT(greatest_difference(pieces.pairs, whole.pairs), 0.02) << kind << ", regime " << regime;
    }
  }
  EXPECT_GE(cut, 4);
}

TEST(Pieces, SlowOfRearrangedGenomesHaveTheSurePairsOfTheWholeGridInFewSteps) {
  const auto& model = detail::LearnedWeights::builtin(Alphabet::nucleotide);
  std::uint64_t seed = 0;
  for (const char* events : {"rotation:1000", "rotation:1980", "rotation:2010", "swap:1200", "swap:600,rotation:900",
                             "inversion:1500", "inversion:3500", "inversion:900,swap:700", "repeat-gain:1000"}) {
    const std::vector<Sequence> both = unaligned_sequences(
        hard_family(Alphabet::nucleotide, events, {.length = 4000, .distance = 6, .seed = ++seed}).rows);
    const PreparedPair prepared(both[0], both[1], Alphabet::nucleotide);
    detail::RegimePair pair(model, prepared.a, prepared.b);
    const std::size_t regime = model.starting_regimes[1];
    SCOPED_TRACE(events);
    // A copy holds no anchors, and of several events a small one may be left to a larger piece.
    const bool is_simple = !std::string_view(events).starts_with("repeat") && std::strchr(events, ',') == nullptr;
    const Limits third_of_grid{.work = is_simple ? 4000 * 4000 / 3 : Limits{}.work};
    detail::RegimePosterior pieces;
    ASSERT_NO_THROW(pieces = pair.component(regime, {0.01, true}, third_of_grid).posterior);
    const detail::RegimePosterior whole = detail::plain_regime_posterior(pair.under(regime), {0.01, true});
    // The residues that were taken out could only have had chance pairs, which add a few nats.
    EXPECT_NEAR(pieces.log_z, whole.log_z, 5);
    for (const auto& [one, other] :
         {std::pair(&std::as_const(pieces), &whole), std::pair(&whole, &std::as_const(pieces))}) {
      for (const WeightedPair& sure : one->pairs) {
        ASSERT_TRUE(sure.weight < 0.9 || weight_of(other->pairs, sure.pair()) > 0.8) << sure.i;
      }
    }
  }
}

TEST(Pieces, TwoEqualArcsShareTheWeight) {
  detail::Random random(1, 1);
  const std::string first = random_residues(random, 1200, "ACGT");
  const std::string second(first.rbegin(), first.rend());
  const PreparedPair prepared({"a", first + second}, {"b", second + first}, Alphabet::nucleotide);
  detail::RegimePair pair(detail::LearnedWeights::builtin(Alphabet::nucleotide), prepared.a, prepared.b);
  const detail::RegimePosterior pieces = pair.component(3, {0.01}, Limits{.work = 2400 * 2400 / 4}).posterior;
  EXPECT_NEAR(weight_of(pieces.pairs, {600, 1800}) + weight_of(pieces.pairs, {1800, 600}), 1, 1e-3);
  EXPECT_NEAR(weight_of(pieces.pairs, {600, 1800}), 0.5, 0.1);
}

TEST(Seeds, SlowFindWhatASumOverTheGridFinds) {
  const auto& model = detail::LearnedWeights::builtin(Alphabet::nucleotide);
  int by_sum = 0;
  int missed = 0;
  int by_chance = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    std::vector<Sequence> both = unaligned_sequences(
        hard_family(Alphabet::nucleotide, "none", {.length = 250, .distance = 55, .seed = seed}).rows);
    detail::Random random(seed, 5);
    for (Sequence& each : both)
      each.residues = random_residues(random, 1200, "ACGT") + each.residues + random_residues(random, 900, "ACGT");
    const bool are_strangers = seed % 4 == 0;
    if (are_strangers) std::ranges::reverse(both[1].residues);
    const PreparedPair prepared(both[0], both[1], Alphabet::nucleotide);
    detail::RegimePair pair(model, prepared.a, prepared.b);
    const detail::FiveStates problem = pair.under(model.starting_regimes[0]);
    const bool is_related =
        detail::scaled_regime_posterior(problem, {.rough_z_only = true}, detail::Precision::floats).value().log_z > 4;
    by_sum += is_related ? 1 : 0;
    missed += is_related && !detail::has_promising_seed(problem) ? 1 : 0;
    by_chance += are_strangers && detail::has_promising_seed(problem) ? 1 : 0;
  }
  EXPECT_GE(by_sum, 15);
  EXPECT_EQ(missed, 0);
  EXPECT_EQ(by_chance, 0);
}

TEST(Band, SlowLeavesOutNoHeavierAlignment) {
  const Scoring scoring = ScoringFamily{RateModel::builtin("k80"), {}, Mode::free_ends}.at(Pam{50});
  const detail::Weights weights(scoring, Beta(Temperature{1}));
  for (const auto& [events, first, second] : pairs_with_rivals(4500)) {
    const detail::Grid grid = detail::make_grid(first, second, Alphabet::nucleotide, scoring.mode, {});
    EXPECT_NEAR(detail::posterior_of(grid, weights, {0.5, false}).log_z, detail::log_z_of(grid, weights), 1e-6)
        << events;
  }
}

TEST(Pieces, AWrongCutIsTakenOut) {
  const auto [kind, a, b] = long_pairs(400)[0];
  const PreparedPair prepared(a, a, Alphabet::nucleotide);
  detail::RegimePair pair(detail::LearnedWeights::builtin(Alphabet::nucleotide), prepared.a, prepared.b);
  const detail::GridCuts given({{40, 40}, {70, 79}, {160, 160}});
  const auto [joined, cuts] =
      detail::posterior_in_pieces(pair.under(3), Alphabet::nucleotide, given, {0.01}, detail::plain_regime_posterior);
  EXPECT_EQ(cuts, (Alignment{{40, 40}, {160, 160}}));
  // All that is lost are the alignments that lack a cut.
  const detail::RegimePosterior whole = detail::plain_regime_posterior(pair.under(3), {0.01});
  EXPECT_NEAR(joined.log_z, whole.log_z + std::log(weight_of(whole.pairs, cuts[0]) * weight_of(whole.pairs, cuts[1])),
              1e-6);
}

}  // namespace
}  // namespace robustalign::testing
