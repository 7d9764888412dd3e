#pragma once

#include <robustalign/rna/detail/loop_weights.hpp>

#include <cmath>
#include <functional>

namespace robustalign::detail {

/// The loops of an alignment, as in RNAalifold (Hofacker, Fekete and Stadler 2002). A loop's energy is the weighted
/// mean over the rows that can form its pairs. It offers what McCaskill's algorithm asks of Loops.
class MeanLoops {
 public:
  struct Row {
    /// Of its columns, with N for each gap.
    Loops loops;
    double weight;
  };
  /// The bias must outlive this. It is 0 for two columns that no row can pair.
  MeanLoops(std::vector<Row> rows, const PairBias& bias) : rows_(std::move(rows)), bias_(bias) {}

  int size() const { return rows_[0].loops.size(); }
  const LoopWeights& weights() const { return rows_[0].loops.weights(); }
  bool can_pair(int i, int j) const { return j - i > kShortestHairpin && bias_(i, j) > 0; }
  double bias(int i, int j) const { return bias_(i, j); }

  double hairpin(int i, int j) const { return mean(i, j, &Loops::hairpin); }
  double multiloop_closing(int i, int j) const { return mean(i, j, &Loops::multiloop_closing); }
  double multiloop_branch(int i, int j) const { return mean(i, j, &Loops::multiloop_branch); }
  double exterior_stem(int i, int j) const { return mean(i, j, &Loops::exterior_stem); }
  double small_loop(int i, int j, int p, int q) const {
    return mean(i, j, [&](const Loops& row, int, int) { return row.can_pair(p, q) ? row.small_loop(i, j, p, q) : -1; });
  }
  std::array<double, Loops::kKinds> closing_factors(int i, int j) const { return means(i, j, &Loops::closing_factors); }
  std::array<double, Loops::kKinds> inner_factors(int p, int q) const { return means(p, q, &Loops::inner_factors); }

 private:
  /// Geometric. A row that has no such loop gives a negative weight.
  template <class Weigh>
  double mean(int i, int j, Weigh weigh) const {
    double sum = 0;
    double total = 0;
    for (const Row& row : rows_) {
      const double weight = row.loops.can_pair(i, j) ? std::invoke(weigh, row.loops, i, j) : -1;
      if (weight < 0) continue;
      sum += row.weight * std::log(weight);
      total += row.weight;
    }
    return total > 0 ? std::exp(sum / total) : 0;
  }

  template <class Weigh>
  std::array<double, Loops::kKinds> means(int i, int j, Weigh weigh) const {
    std::array<double, Loops::kKinds> found{};
    for (int kind = 0; kind < Loops::kKinds; ++kind)
      found[kind] = mean(i, j, [&](const Loops& row, int, int) { return std::invoke(weigh, row, i, j)[kind]; });
    return found;
  }

  std::vector<Row> rows_;
  const PairBias& bias_;
};

}  // namespace robustalign::detail
