#include <robustalign/msa/detail/rna/consensus.hpp>

#include <robustalign/msa/detail/rna/pair_evidence.hpp>
#include <robustalign/msa/detail/rna/pair_tally.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/rna/detail/nesting.hpp>

#include <algorithm>
#include <array>
#include <map>

namespace robustalign::detail {
namespace {

/// The pairs of columns that the given structures have, each with the share of the structures that have it.
struct GivenPairs {
  BasePairs nested;
  BasePairs knots;
};

GivenPairs given_pairs(const Family& family, const Columns& columns, const RnaFolds& folds) {
  std::array<std::map<ResiduePair, double>, 2> counts;
  double structures = 0;
  for (int x = 0; x < family.size(); ++x) {
    const GivenStructure* const given = folds.given(x);
    if (given == nullptr || given->pairs.empty()) continue;
    ++structures;
    const std::vector<Alignment> layers = nested_layers(given->pairs);
    for (std::size_t k = 0; k < layers.size(); ++k) {
      for (const ResiduePair pair : layers[k]) ++counts[k == 0 ? 0 : 1][{columns[x][pair.i], columns[x][pair.j]}];
    }
  }
  GivenPairs shares;
  for (const auto& [pair, count] : counts[0]) shares.nested.push_back({pair.i, pair.j, count / structures});
  for (const auto& [pair, count] : counts[1]) shares.knots.push_back({pair.i, pair.j, count / structures});
  return shares;
}

/// Adds the pseudoknotted pairs that half of the given structures have, and that share no column with another pair.
void add_pseudoknots(std::vector<ConsensusPair>& pairs, const BasePairs& knots) {
  for (const WeightedPair& knot : knots) {
    const auto clashes = [&](const ConsensusPair& other) {
      return other.first == knot.i || other.first == knot.j || other.second == knot.i || other.second == knot.j;
    };
    if (knot.weight >= tuning::kGivenShare && std::ranges::none_of(pairs, clashes))
      pairs.push_back({.first = knot.i, .second = knot.j, .probability = knot.weight, .pseudoknot = true});
  }
}

void count_rows(ConsensusPair& pair, const Family& family, const Columns& columns, const Kinship& kinship) {
  PairTally tally;
  for (int x = 0; x < family.size(); ++x) {
    const auto [first, past_first] = std::equal_range(columns[x].begin(), columns[x].end(), pair.first);
    const auto [second, past_second] = std::equal_range(columns[x].begin(), columns[x].end(), pair.second);
    if (first == past_first || second == past_second || kinship.is_stranger(x)) continue;
    const Member& member = family.members[x];
    tally.add(member.codes[first - columns[x].begin()], member.codes[second - columns[x].begin()], member.copies);
  }
  pair.compatible = static_cast<int>(tally.compatible());
  pair.incompatible = static_cast<int>(tally.incompatible());
  pair.kinds = tally.kinds();
  pair.covariation = tally.differences() / std::max(1.0, tally.compatible() * (tally.compatible() - 1));
}

}  // namespace

std::vector<ConsensusPair> consensus_of(const Family& family, const Columns& columns, const Kinship& kinship,
                                        const RnaFolds& folds, int threads) {
  const GivenPairs given = given_pairs(family, columns, folds);
  const Calibration calibration = Calibration::fitted("rna_consensus.dat");
  std::map<ResiduePair, double> chances;
  for (const auto& [pair, terms] : pair_evidence(family, columns, kinship, folds, threads))
    chances[pair] = calibration.probability(terms);
  for (const WeightedPair& pair : given.nested) chances[pair.pair()] = std::max(chances[pair.pair()], pair.weight);

  // The consensus is the nested set with the greatest sum of (p - kLeastConsensusPair). Given pairs gain more.
  BasePairs gains;
  int width = 0;
  for (const auto& [pair, chance] : chances) {
    const bool is_given = weight_of(given.nested, pair) >= tuning::kGivenShare;
    if (chance > tuning::kLeastConsensusPair)
      gains.push_back({pair.i, pair.j, chance - tuning::kLeastConsensusPair + (is_given ? tuning::kGivenPairGain : 0)});
    width = std::max(width, pair.j + 1);
  }
  std::vector<ConsensusPair> pairs;
  for (const std::size_t k : heaviest_structure(gains, width))
    pairs.push_back({gains[k].i, gains[k].j, chances[gains[k].pair()]});
  add_pseudoknots(pairs, given.knots);
  std::ranges::sort(pairs, {}, &ConsensusPair::first);
  for (ConsensusPair& pair : pairs) count_rows(pair, family, columns, kinship);
  return pairs;
}

}  // namespace robustalign::detail
