#include <robustalign/msa/detail/rna/consensus.hpp>

#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/rna/detail/nesting.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

namespace robustalign::detail {
namespace {

/// The rows' bases in two columns. Codes are A, C, G and U, then the ambiguous ones.
class PairTally {
 public:
  void add(Code first, Code second, double weight) {
    if (first < 4 && second < 4) by_bases_[4 * first + second] += weight;
  }

  double compatible() const {
    double sum = 0;
    for (const int kind : kKinds) sum += by_bases_[kind];
    return sum;
  }
  double incompatible() const { return std::accumulate(by_bases_.begin(), by_bases_.end(), -compatible()); }
  int kinds() const {
    return static_cast<int>(std::ranges::count_if(kKinds, [&](int kind) { return by_bases_[kind] > 0; }));
  }
  /// Over each two compatible rows, in both orders: how many of the two bases differ.
  double differences() const {
    double sum = 0;
    for (const int one : kKinds) {
      for (const int other : kKinds)
        sum += by_bases_[one] * by_bases_[other] * ((one / 4 != other / 4 ? 1 : 0) + (one % 4 != other % 4 ? 1 : 0));
    }
    return sum;
  }

 private:
  /// AU, CG, GC, GU, UA and UG, as 4 * first + second.
  static constexpr std::array kKinds{3, 6, 9, 11, 12, 14};
  std::array<double, 16> by_bases_{};
};

/// The rows that decide the consensus, in only the columns that they fill.
class Panel {
 public:
  Panel(const Family& family, const Columns& columns, const Kinship& kinship) {
    for (int x = 0; x < family.backbone; ++x) {
      if (kinship.is_stranger(x)) continue;
      rows_.push_back({x});
      columns_.insert(columns_.end(), columns[x].begin(), columns[x].end());
    }
    std::ranges::sort(columns_);
    columns_.erase(std::unique(columns_.begin(), columns_.end()), columns_.end());
    for (Row& row : rows_) {
      row.bases.assign(columns_.size(), kGap);
      for (const int column : columns[row.member]) {
        const auto place = static_cast<int>(std::ranges::lower_bound(columns_, column) - columns_.begin());
        row.bases[place] = family.members[row.member].codes[row.places.size()];
        row.places.push_back(place);
      }
    }
    weigh_rows();
  }

  std::vector<PairEvidence> evidence(const RnaFolds& folds, int threads) const {
    const PairBias by_letters = bias_by_letters();
    std::vector<BasePairs> alone(rows_.size());
    std::vector<BasePairs> in_family(rows_.size());
    parallel_for(rows_.size(), threads, [&](std::size_t k) {
      const std::vector<int>& places = rows_[k].places;
      PairBias bias(places.size());
      for (int i = 0; i < std::ssize(places); ++i) {
        for (int j = i + 1; j < std::ssize(places); ++j) bias(i, j) = by_letters(places[i], places[j]);
      }
      alone[k] = folds.of(rows_[k].member);
      in_family[k] = folds.folded(rows_[k].member, std::move(bias));
    });
    const BasePairs unbiased = mean_of(alone);
    const BasePairs mean = mean_of(in_family);
    const auto log_odds = [](double p) {
      return static_cast<float>(std::log((p + tuning::kPairOddsFloor) / (1 + tuning::kPairOddsFloor - p)));
    };
    std::vector<PairEvidence> found;
    for (const auto [i, j, probability] : mean) {
      if (probability < tuning::kLeastCandidatePair) continue;
      const Letters letters = letters_at(i, j);
      const double outer = weight_of(mean, {i - 1, j + 1});
      const double inner = weight_of(mean, {i + 1, j - 1});
      found.push_back({{columns_[i], columns_[j]},
                       {1, log_odds(probability), log_odds(weight_of(unbiased, {i, j})),
                        log_odds(std::max(outer, inner)), log_odds(std::min(outer, inner)), letters.covariation,
                        letters.incompatible, letters.gapped, std::log(static_cast<float>(j - i) / tuning::kUsualSpan),
                        log_odds((weight_of(mean, {i - 2, j + 2}) + weight_of(mean, {i + 2, j - 2})) / 2)}});
    }
    return found;
  }

 private:
  static constexpr Code kGap = 0xFF;
  struct Row {
    int member;
    /// For each base, its place among the panel's columns.
    std::vector<int> places;
    /// For each place, the base or kGap.
    Codes bases;
    double weight = 0;

    bool spans(int first, int second) const { return places.front() <= first && second <= places.back(); }
  };

  /// A row's weight is the mean, over its bases, of 1 / the rows that have that base in that column. These are
  /// Henikoff's weights without the division by the kinds of base in the column.
  void weigh_rows() {
    for (Row& row : rows_) {
      for (const int place : row.places) {
        row.weight += 1.0 / static_cast<double>(row.places.size()) /
                      static_cast<double>(std::ranges::count(rows_, row.bases[place],
                                                             [&](const Row& each) { return each.bases[place]; }));
      }
    }
  }

  double weight_spanning(int first, int second) const {
    double sum = 0;
    for (const Row& row : rows_) sum += row.spans(first, second) ? row.weight : 0;
    return sum;
  }

  /// For each two places, the weighted mean over the rows that span them, so that a fragment dilutes nothing.
  BasePairs mean_of(std::span<const BasePairs> of_rows) const {
    std::map<ResiduePair, double> sums;
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      for (const WeightedPair& pair : of_rows[k])
        sums[{rows_[k].places[pair.i], rows_[k].places[pair.j]}] += rows_[k].weight * pair.weight;
    }
    BasePairs mean;
    for (const auto& [pair, sum] : sums)
      mean.push_back({pair.i, pair.j, std::min(1.0, sum / weight_spanning(pair.i, pair.j))});
    return mean;
  }

  /// Weighted means over the rows that span two columns.
  struct Letters {
    /// Over two rows: how many of the two bases differ, if both rows can pair, and else 0.
    float covariation;
    /// The shares of rows whose bases cannot pair, and of those with just one base.
    float incompatible;
    float gapped;
  };
  Letters letters_at(int first, int second) const {
    PairTally tally;
    double total = 1e-9;
    double gapped = 0;
    for (const Row& row : rows_) {
      if (!row.spans(first, second)) continue;
      total += row.weight;
      gapped += (row.bases[first] == kGap) != (row.bases[second] == kGap) ? row.weight : 0;
      tally.add(row.bases[first], row.bases[second], row.weight);
    }
    return {static_cast<float>(tally.differences() / total / total), static_cast<float>(tally.incompatible() / total),
            static_cast<float>(gapped / total)};
  }

  /// A factor for each base pair in folding. It rises with the changes that keep the two columns able to pair, and
  /// falls with the rows in which they cannot.
  PairBias bias_by_letters() const {
    PairBias bias(columns_.size());
    for (int first = 0; first < std::ssize(columns_); ++first) {
      heed_cancellation();
      for (int second = first + 1; second < std::ssize(columns_); ++second) {
        const Letters letters = letters_at(first, second);
        bias(first, second) = std::exp(tuning::kCovariationBias * letters.covariation -
                                       tuning::kIncompatibleBias * letters.incompatible - letters.gapped);
      }
    }
    return bias;
  }

  std::vector<Row> rows_;
  std::vector<int> columns_;
};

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

std::vector<PairEvidence> pair_evidence(const Family& family, const Columns& columns, const Kinship& kinship,
                                        const RnaFolds& folds, int threads) {
  return Panel(family, columns, kinship).evidence(folds, threads);
}

std::vector<ConsensusPair> consensus_of(const Family& family, const Columns& columns, const Kinship& kinship,
                                        const RnaFolds& folds, int threads) {
  const GivenPairs given = given_pairs(family, columns, folds);
  const std::span<const double> weights = builtin_numbers("rna_consensus.dat", std::tuple_size_v<BasePairTerms>);
  std::map<ResiduePair, double> chances;
  for (const auto& [pair, terms] : pair_evidence(family, columns, kinship, folds, threads))
    chances[pair] = logistic(std::inner_product(terms.begin(), terms.end(), weights.begin(), 0.0));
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
