#pragma once

#include <robustalign/rna/detail/energy_tables.hpp>
#include <robustalign/rna/detail/pair_bias.hpp>
#include <robustalign/sequence/sequence.hpp>

#include <algorithm>
#include <vector>

namespace robustalign::detail {

/// At 37 C, in 0.01 kcal/mol.
inline constexpr double kThermalEnergy = 0.198717 * 310.15;

/// exp(-E / kT) for each entry of the tables. Stems in multiloops and outside all loops have their
/// smoothing and their constant terms folded in.
struct LoopWeights : EnergyTables {
  explicit LoopWeights(const EnergyTables& energies);

  /// The part of a long interior loop or bulge that depends only on the sizes of its two sides.
  Table<kLongestLoop + 1, kLongestLoop + 1> by_sides{};
};

/// The weights of the loops of one sequence. Positions count from 0, and (i, j) closes the loop.
class Loops {
 public:
  /// Throws InputError for a letter that is no nucleotide.
  Loops(const Sequence& rna, const LoopWeights& weights);

  int size() const { return static_cast<int>(bases_.size()); }
  const LoopWeights& weights() const { return weights_; }
  bool can_pair(int i, int j) const { return j - i > kShortestHairpin && type(i, j) != kNoPair && bias(i, j) > 0; }
  double bias(int i, int j) const { return bias_ != nullptr ? (*bias_)(i, j) : 1; }
  /// It must outlive this.
  void set_bias(const PairBias& bias) { bias_ = &bias; }

  double hairpin(int i, int j) const;
  double multiloop_closing(int i, int j) const {
    return weights_.multi_closing * weights_.mismatch_multi[type(j, i)][bases_[j - 1]][bases_[i + 1]];
  }
  /// 0 at an end of the sequence, where no multiloop can be.
  double multiloop_branch(int i, int j) const {
    return i == 0 || j == size() - 1 ? 0 : weights_.mismatch_multi[type(i, j)][bases_[i - 1]][bases_[j + 1]];
  }
  double exterior_stem(int i, int j) const;

  /// Loops with these numbers of unpaired bases on their two sides have tables of their own.
  static constexpr std::array<std::array<int, 2>, 9> kSmallLoops{
      {{0, 0}, {0, 1}, {1, 0}, {1, 1}, {1, 2}, {2, 1}, {2, 2}, {2, 3}, {3, 2}}};
  /// With (p, q) inside.
  double small_loop(int i, int j, int p, int q) const;

  /// Every other loop of two pairs is of one of three kinds, and weighs by_sides times a factor for each pair.
  enum Kind { kBulge, kOneByMany, kGeneral, kKinds, kSmall = kKinds };
  static constexpr Kind kind_of(int u, int v) {
    const int shorter = std::min(u, v);
    const int longer = std::max(u, v);
    if (longer <= shorter + 1 && shorter <= 2) return kSmall;
    return shorter == 0 ? kBulge : shorter == 1 ? kOneByMany : kGeneral;
  }
  std::array<double, kKinds> closing_factors(int i, int j) const {
    return factors(type(i, j), bases_[i + 1], bases_[j - 1]);
  }
  /// 0 at an end of the sequence.
  std::array<double, kKinds> inner_factors(int p, int q) const {
    return p == 0 || q == size() - 1 ? std::array<double, kKinds>{} : factors(type(q, p), bases_[q + 1], bases_[p - 1]);
  }

 private:
  int type(int i, int j) const { return kPairType[bases_[i]][bases_[j]]; }
  double terminal(int pair) const { return pair > 1 ? weights_.terminal_au : 1; }
  std::array<double, kKinds> factors(int pair, int x, int y) const {
    return {terminal(pair), weights_.mismatch_interior_1n[pair][x][y], weights_.mismatch_interior[pair][x][y]};
  }

  const LoopWeights& weights_;
  const PairBias* bias_ = nullptr;
  std::vector<int> bases_;
  /// Of NACGU.
  std::string letters_;
  /// By size.
  std::vector<double> hairpins_;
};

}  // namespace robustalign::detail
