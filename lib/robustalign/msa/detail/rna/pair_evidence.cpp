#include <robustalign/msa/detail/rna/pair_evidence.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/msa/detail/rna/pair_tally.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/rna/detail/mccaskill.hpp>
#include <robustalign/rna/detail/mean_loops.hpp>
#include <robustalign/rna/detail/nesting.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <cmath>
#include <map>

namespace robustalign::detail {
namespace {

/// Scaled to about [-1.5, 1.5].
float folding_term(double p) {
  return static_cast<float>(std::log((p + tuning::kPairOddsFloor) / (1 + tuning::kPairOddsFloor - p))) / 3;
}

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
      in_family[k] = folds.in_family(rows_[k].member, std::move(bias));
    });
    Foldings all{mean_of(alone), mean_of(in_family)};
    all.as_one = folded_as_one(folds).value_or(all.biased);
    add_times(all.both, 0.5, all.biased);
    add_times(all.both, 0.5, all.as_one);
    all.paired.resize(columns_.size());
    for (const auto [i, j, probability] : all.both) {
      all.paired[i] += probability;
      all.paired[j] += probability;
    }
    for (const std::size_t k : expected_accuracy_structure(all.both, static_cast<int>(columns_.size())))
      all.likeliest.push_back(all.both[k].pair());
    std::ranges::sort(all.likeliest);
    std::vector<PairEvidence> found;
    for (const auto [i, j, probability] : all.both) {
      if (probability >= tuning::kLeastCandidatePair)
        found.push_back({{columns_[i], columns_[j]}, terms_of({i, j}, all)});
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

  /// By places.
  struct Foldings {
    BasePairs alone;
    BasePairs biased;
    BasePairs as_one;
    /// The mean of the last two.
    BasePairs both;
    /// By place: the sum of its pairs in `both`.
    std::vector<double> paired;
    /// The structure of greatest expected accuracy under `both`.
    Alignment likeliest;
  };

  CalibrationTerms terms_of(ResiduePair pair, const Foldings& all) const {
    const auto [i, j] = pair;
    const auto inwards = [&](const BasePairs& pairs, int by) { return weight_of(pairs, {pair.i + by, pair.j - by}); };
    const double own = inwards(all.both, 0);
    // Over the helix around it, each pair weighted by its probability.
    float helix = 0;
    float helix_covariation = 0;
    float helix_incompatible = 0;
    for (int by = -tuning::kHelixReach; by <= tuning::kHelixReach; ++by) {
      const auto chance = static_cast<float>(inwards(all.both, by));
      if (chance == 0) continue;
      const Letters there = letters_at(i + by, j - by);
      helix += chance;
      helix_covariation += chance * there.covariation;
      helix_incompatible += chance * there.incompatible;
    }
    const Letters letters = letters_at(i, j);
    const auto length = static_cast<float>(columns_.size());
    const auto logarithm = [](float value, float usual) { return std::log(value / usual) / 2; };
    return {
        folding_term(inwards(all.alone, 0)), folding_term(inwards(all.biased, 0)), folding_term(inwards(all.as_one, 0)),
        std::ranges::binary_search(all.likeliest, pair) ? 0.5F : -0.5F,
        // Its rivals, and its helix.
        folding_term(std::clamp(std::max(all.paired[i], all.paired[j]) - own, 0.0, 1.0)),
        folding_term(std::clamp(std::min(all.paired[i], all.paired[j]) - own, 0.0, 1.0)),
        folding_term(inwards(all.both, -1)), folding_term(inwards(all.both, 1)), folding_term(inwards(all.both, -2)),
        folding_term(inwards(all.both, 2)), folding_term(std::max(inwards(all.alone, -1), inwards(all.alone, 1))),
        helix / tuning::kHelixReach - 1, helix_covariation / helix, 3 * helix_incompatible / helix,
        // Its letters.
        letters.covariation, 3 * letters.incompatible, 3 * letters.gapped, letters.strong, letters.wobbling,
        letters.commonest,
        // Its place, and the family.
        logarithm(static_cast<float>(j - i), tuning::kUsualSpan), static_cast<float>(j - i) / length,
        logarithm(static_cast<float>(1 + std::min(i, static_cast<int>(columns_.size()) - 1 - j)), tuning::kUsualSpan),
        logarithm(length, 4 * tuning::kUsualSpan), logarithm(static_cast<float>(rows_.size()), 4),
        logarithm(static_cast<float>(weight_spanning(i, j)), 2)};
  }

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
    /// The shares of rows that can pair, that have G-C, that have G-U, and that have the commonest two bases.
    float compatible;
    float strong;
    float wobbling;
    float commonest;

    /// For a base pair in folding. It rises with the changes that keep the two columns able to pair, and falls with the
    /// rows in which they cannot.
    float factor(float gapped_bias) const {
      return std::exp(tuning::kCovariationBias * covariation - tuning::kIncompatibleBias * incompatible -
                      gapped_bias * gapped);
    }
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
    const auto share = [&](double sum) { return static_cast<float>(sum / total); };
    return {share(tally.differences() / total),
            share(tally.incompatible()),
            share(gapped),
            share(tally.compatible()),
            share(tally.strong()),
            share(tally.wobbling()),
            share(tally.commonest())};
  }

  PairBias bias_by_letters() const {
    PairBias bias(columns_.size());
    for (int first = 0; first < std::ssize(columns_); ++first) {
      heed_cancellation();
      for (int second = first + 1; second < std::ssize(columns_); ++second) {
        bias(first, second) = letters_at(first, second).factor(1);
      }
    }
    return bias;
  }

  /// The whole alignment, without the columns that most of its rows lack, under the mean of the rows' energies.
  /// Nothing if a row has a given structure, which this would ignore; or if the rows are tiles of a much longer RNA.
  std::optional<BasePairs> folded_as_one(const RnaFolds& folds) const {
    if (std::ranges::any_of(rows_, [&](const Row& row) { return folds.given(row.member) != nullptr; }))
      return std::nullopt;
    std::vector<int> places = first_numbers(static_cast<int>(columns_.size()));
    std::erase_if(places, [&](int place) {
      double filled = 0;
      for (const Row& row : rows_) filled += row.bases[place] != kGap ? row.weight : 0;
      return 2 * filled < weight_spanning(place, place);
    });
    const auto length_of = [](const Row& row) { return row.places.size(); };
    if (places.empty() || 2 * places.size() > 3 * length_of(*std::ranges::max_element(rows_, {}, length_of)) ||
        !folds.has_room_for(places.size()))
      return std::nullopt;
    const EnergyModel energies = folds.for_consensus();
    std::vector<MeanLoops::Row> rows;
    for (const Row& row : rows_) {
      Sequence spelt;
      for (const int place : places) spelt.residues += row.bases[place] < 4 ? "ACGU"[row.bases[place]] : 'N';
      rows.push_back({{spelt, energies.weights()}, row.weight});
    }
    PairBias bias(places.size());
    for (int i = 0; i < std::ssize(places); ++i) {
      heed_cancellation();
      for (int j = i + 1; j < std::ssize(places); ++j) {
        const Letters letters = letters_at(places[i], places[j]);
        bias(i, j) = letters.compatible < 0.5F ? 0 : letters.factor(tuning::kGappedBias);
      }
    }
    std::optional<PairProbabilities> found = mccaskill<double>(MeanLoops(std::move(rows), bias), tuning::kLeastRnaPair);
    if (!found) return std::nullopt;
    BasePairs pairs = std::move(found->pairs);
    for (WeightedPair& pair : pairs) pair = {places[pair.i], places[pair.j], pair.weight};
    return pairs;
  }

  std::vector<Row> rows_;
  std::vector<int> columns_;
};

}  // namespace

std::vector<PairEvidence> pair_evidence(const Family& family, const Columns& columns, const Kinship& kinship,
                                        const RnaFolds& folds, int threads) {
  return Panel(family, columns, kinship).evidence(folds, threads);
}

}  // namespace robustalign::detail
