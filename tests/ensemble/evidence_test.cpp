// The learned model with coordinates and with homologs.
#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/ensemble/segments.hpp>
#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/msa/family_alignment.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/sequence/detail/points.hpp>
#include <robustalign/support/error.hpp>

#include "support/hard_families.hpp"
#include "support/harness.hpp"

#include <algorithm>

namespace robustalign::testing {
namespace {

/// The residues [first, end) of an example. Both are dehydrogenases, of 17% identity.
Chain example_chain(const std::string& name, int first = 0, int end = 160) {
  const Chain whole = read_chains(ROBUSTALIGN_SOURCE "/examples/" + name + ".pdb.gz").chains.at(0);
  Alignment kept;
  for (int k = first; k < end; ++k) kept.push_back({k - first, k});
  return detail::laid_on(whole, {name, whole.sequence.residues.substr(first, end - first)}, kept);
}

/// By a third of a turn about a diagonal, which only exchanges the axes; and by a shift.
constexpr detail::Motion kSomeMotion{{{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}}, {100, -30, 7}};

Chain moved_from(Chain chain, std::size_t first, const detail::Motion& motion) {
  for (std::optional<Point3>& point : std::span(chain.trace).subspan(first)) point = motion(point.value());
  return chain;
}

PreparedSequence with_trace(const Chain& chain) {
  return PairModel::learned(Alphabet::protein).prepare(chain.sequence, {chain.trace});
}

PairPosterior posterior_of_chains(const Chain& a, const Chain& b) {
  return PairModel::learned(Alphabet::protein).posterior(with_trace(a), with_trace(b));
}

double largest_change(const Posterior& first, const Posterior& second) {
  double largest = 0;
  for (const WeightedPair& pair : first.pairs)
    largest = std::max(largest, std::abs(pair.weight - weight_of(second.pairs, pair.pair())));
  return largest;
}

Alignment pairs_over(double least, const Posterior& posterior) {
  return expected_accuracy_alignment(posterior.pairs, least);
}

Alignment diagonal_of(int length) {
  Alignment pairs;
  for (int k = 0; k < length; ++k) pairs.push_back({k, k});
  return pairs;
}

TEST(Superposition, UndoesAMotionAndFollowsTheDefinitions) {
  const Chain chain = example_chain("ldh");
  Chain other = moved_from(chain, 0, kSomeMotion);
  Superposition fit = superpose(chain.trace, other.trace, diagonal_of(160)).value();
  EXPECT_LT(fit.rmsd, 0.01);
  EXPECT_NEAR(fit.tm_score_a, 1, 1e-4);
  const detail::Motion back{fit.rotation, fit.shift};
  EXPECT_LT(detail::squared_distance(back(*other.trace[5]), *chain.trace[5]), 1e-4);

  // A quarter of the atoms lie far away, and count for next to nothing. Ten more are missing from the other.
  other = moved_from(other, 120, {.shift = {500, 0, 0}});
  std::fill_n(other.trace.begin(), 10, std::nullopt);
  fit = superpose(chain.trace, other.trace, diagonal_of(160)).value();
  EXPECT_EQ(fit.pairs, 150);
  EXPECT_NEAR(fit.tm_score_a, 110.0 / 160, 1e-3);
  EXPECT_NEAR(fit.tm_score_b, 110.0 / 150, 1e-3);
  EXPECT_GT(fit.rmsd, 100);
  EXPECT_FALSE(superpose(chain.trace, other.trace, diagonal_of(12)));
  EXPECT_THROW(superpose(chain.trace, other.trace, diagonal_of(161)), OptionError);
}

TEST(Coordinates, NeitherAMotionNorTheOrderOfTheTwoCounts) {
  const Chain a = example_chain("ldh");
  const Chain b = example_chain("mdh");
  const PairPosterior plain = posterior_of_chains(a, b);
  ASSERT_TRUE(plain.used_coordinates);
  EXPECT_LT(largest_change(plain, posterior_of_chains(a, moved_from(b, 0, kSomeMotion))), 0.005);
  PairPosterior exchanged = posterior_of_chains(b, a);
  for (WeightedPair& pair : exchanged.pairs) std::swap(pair.i, pair.j);
  std::ranges::sort(exchanged.pairs, {}, &WeightedPair::pair);
  EXPECT_LT(largest_change(plain, exchanged), 0.005);
  EXPECT_NEAR(*exchanged.log_odds, *plain.log_odds, 0.01);
}

TEST(Coordinates, RelateWhatTheLettersCannotAndNotAMirrorImage) {
  const Chain a = example_chain("ldh");
  Chain b = example_chain("mdh");
  const Alignment sure = pairs_over(0.9, posterior_of_chains(a, b));
  ASSERT_GT(sure.size(), 90);
  b.sequence.residues.assign(160, 'X');
  const PairPosterior by_fold = posterior_of_chains(a, b);
  EXPECT_GT(by_fold.related(), 0.99);
  EXPECT_LT(by_fold.log_odds_by_letters.value(), 1);
  EXPECT_GT(common_pairs(sure, pairs_over(0.5, by_fold)), 0.9 * static_cast<double>(sure.size()));
  EXPECT_EQ(find_segments(with_trace(a), with_trace(b)).size(), 1);
  EXPECT_LT(posterior_of_chains(a, moved_from(b, 0, {{{{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}})).related(), 0.9);
  // The two domains of one protein have different folds.
  EXPECT_LT(posterior_of_chains(a, example_chain("mdh", 165, 320)).related(), 0.9);
}

TEST(Coordinates, SlowAHingeBetweenTwoDomainsLosesFewPairs) {
  const Chain a = example_chain("ldh", 0, 320);
  const Chain b = example_chain("mdh", 0, 320);
  detail::Motion about_pivot = kSomeMotion;
  about_pivot.shift = detail::minus(*b.trace[155], detail::along(kSomeMotion.rotation, *b.trace[155]));
  const Alignment sure = pairs_over(0.9, posterior_of_chains(a, b));
  EXPECT_GT(common_pairs(sure, pairs_over(0, posterior_of_chains(a, moved_from(b, 155, about_pivot)))),
            0.97 * static_cast<double>(sure.size()));
}

TEST(Coordinates, MissingAtomsAreNoEvidence) {
  const Chain a = example_chain("ldh");
  Chain b = example_chain("mdh");
  std::fill(b.trace.begin() + 5, b.trace.end(), std::nullopt);
  const PairPosterior few = posterior_of_chains(a, b);
  EXPECT_FALSE(few.used_coordinates);
  EXPECT_EQ(largest_change(few, posterior_of_chains({a.sequence}, {b.sequence})), 0);
  // The letters still align the half that has none.
  Chain half = a;
  std::fill(half.trace.begin() + 80, half.trace.end(), std::nullopt);
  EXPECT_EQ(pairs_over(0.9, posterior_of_chains(a, half)), diagonal_of(160));

  b.trace.pop_back();
  EXPECT_THROW(with_trace(b), InputError);
  b.trace.emplace_back(Point3{0, HUGE_VALF, 0});
  EXPECT_THROW(with_trace(b), InputError);
}

TEST(Coordinates, SamplesFollowTheProbabilities) {
  constexpr int kDraws = 2000;
  const Chain a = example_chain("ldh", 15, 100);
  const Chain b = example_chain("mdh", 0, 90);
  const Sampler sampler = PairModel::learned(Alphabet::protein).sampler(with_trace(a), with_trace(b));
  std::map<ResiduePair, double> shares;
  for (int k = 0; k < kDraws; ++k) {
    for (const ResiduePair pair : sampler.draw(1, k).alignment) shares[pair] += 1.0 / kDraws;
  }
  const PairPosterior posterior = posterior_of_chains(a, b);
  ASSERT_GT(shares.size(), 100);
  for (const auto& [pair, share] : shares) ASSERT_NEAR(share, weight_of(posterior.pairs, pair), 0.05);
}

TEST(Coordinates, AFamilyFindsThemByItsLetters) {
  const Chain a = example_chain("ldh");
  const Chain b = example_chain("mdh");
  const Alignment sure = pairs_over(0.9, posterior_of_chains(a, b));
  // The second row has a tag and a mutation that its structure lacks, and the third has no structure.
  Sequence tagged{"tagged", b.sequence.residues + "HHHHHH"};
  tagged.residues[50] = 'W';
  const std::vector<Sequence> family{a.sequence, tagged, {"part", a.sequence.residues.substr(20, 60)}};
  const auto shared = [&](const MsaOptions& options) {
    const MultipleAlignment rows = align_family(family, options).rows;
    return common_pairs(sure, matched_pairs(rows[0].residues, rows[1].residues));
  };
  EXPECT_GT(shared({.chains = {b, a}}), 0.98 * static_cast<double>(sure.size()));
  EXPECT_LT(shared({}), shared({.chains = {b, a}}));
}

class PairWithHomologs {
 public:
  explicit PairWithHomologs(std::uint64_t seed)
      : rows_(hard_family(Alphabet::protein, "none", {.rows = 24, .length = 100, .distance = 320, .seed = seed}).rows),
        others_(unaligned_sequences(rows_)) {}

  std::span<const Sequence> others() const { return std::span(others_).subspan(1, others_.size() - 2); }
  PairPosterior posterior(std::span<const Sequence> homologs) const {
    const Evidence evidence{.homologs = Homologs(homologs)};
    return model_.posterior(model_.prepare(others_.front(), evidence), model_.prepare(others_.back(), evidence));
  }
  std::size_t right_pairs(std::span<const Sequence> homologs) const {
    return common_pairs(pairs_over(0, posterior(homologs)),
                        matched_pairs(rows_.front().residues, rows_.back().residues));
  }

 private:
  MultipleAlignment rows_;
  std::vector<Sequence> others_;
  PairModel model_ = PairModel::learned(Alphabet::protein);
};

TEST(Homologs, SlowRelativesMakeADistantPairMoreAccurate) {
  std::size_t alone = 0;
  std::size_t informed = 0;
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const PairWithHomologs pair(seed);
    alone += pair.right_pairs({});
    informed += pair.right_pairs(pair.others());
  }
  EXPECT_GT(informed, 1.05 * static_cast<double>(alone));
}

TEST(Homologs, StrangersAndTheOrderOfThePoolChangeNothing) {
  const PairWithHomologs pair(1);
  detail::Random random(1, 1);
  std::vector<Sequence> pool;
  for (int k = 0; k < 10; ++k) pool.push_back({"", random_residues(random, 100, kAminoAcids)});
  EXPECT_FALSE(pair.posterior(pool).log_odds_by_letters);
  pool.insert(pool.end(), pair.others().rbegin(), pair.others().rend());
  const PairPosterior mixed = pair.posterior(pool);
  EXPECT_GT(mixed.relatives[0], 2);
  EXPECT_EQ(largest_change(mixed, pair.posterior(pair.others())), 0);
}

TEST(Homologs, SlowRelativesAreFoundAmongThousandsOfStrangers) {
  const PairWithHomologs pair(1);
  detail::Random random(1, 1);
  std::vector<Sequence> pool(pair.others().begin(), pair.others().end());
  for (int k = 0; k < 3000; ++k) pool.push_back({"", random_residues(random, 100, kAminoAcids)});
  const int all = pair.posterior(pair.others()).relatives[0];
  const int found = pair.posterior(pool).relatives[0];
  EXPECT_TRUE(found <= all && 3 * found >= all) << found << " of " << all;
}

TEST(Homologs, SlowTheRelativesOfTwoStrangersDoNotRelateThem) {
  const PairModel model = PairModel::learned(Alphabet::protein);
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    std::vector<Sequence> pool;
    for (const std::uint64_t own : {seed, seed + 100}) {
      const detail::TrueFamily family =
          hard_family(Alphabet::protein, "none", {.rows = 16, .length = 150, .distance = 150, .seed = own});
      std::ranges::move(unaligned_sequences(family.rows), std::back_inserter(pool));
    }
    const Evidence evidence{.homologs = Homologs(pool)};
    EXPECT_LT(model.posterior(model.prepare(pool.front(), evidence), model.prepare(pool.back(), evidence)).related(),
              0.9)
        << seed;
  }
}

}  // namespace
}  // namespace robustalign::testing
