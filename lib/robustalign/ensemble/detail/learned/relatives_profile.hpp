#pragma once

#include <robustalign/ensemble/detail/evidence/cell_network.hpp>
#include <robustalign/ensemble/detail/learned/homolog_pool.hpp>
#include <robustalign/ensemble/detail/learned/network.hpp>

namespace robustalign::detail {

/// For each residue of a protein, the mean over itself and its partners in its relatives. The log odds of a pair are a
/// product of the two residues' features, so the product of two means is the mean log odds over all pairs of relatives.
/// Chance likenesses average out of that.
struct RelativesProfile {
  /// The numbers that a residue's bias and gap weights come from.
  static constexpr int kOfResidue = 14;
  static constexpr int kLetters = 20;

  RelativesProfile(const Prepared& sequence, std::span<const Relative> relatives);

  struct Residue {
    /// Under the network's broad regime.
    std::array<float, Network::kShared> own_features{};
    std::array<float, Network::kShared> features{};
    std::array<float, kLetters> letters{};
    /// Network::Own, of the residue itself and as the mean.
    std::array<float, Network::kOwn> own_terms{};
    std::array<float, Network::kOwn> terms{};
    /// Of the relatives that reach this far: the shares with a gap just after it, with one just before it, and with a
    /// partner for it.
    float gap_after = 0;
    float gap_before = 0;
    float occupancy = 0;
    /// 1 - 1 / n, where n counts the partners, and near copies count as one.
    float depth = 0;
    /// The chance that two of the partners have the same letter.
    float conservation = 0;
    int code = 0;

    std::array<float, kOfResidue> inputs() const;
  };
  std::vector<Residue> residues;
  int relatives_used;
};

/// How two profiles compare, for a CellNetwork.
class ProfileCells {
 public:
  static constexpr int kInputs = 12;

  /// The spans must outlive this.
  ProfileCells(std::span<const RelativesProfile::Residue> a, std::span<const RelativesProfile::Residue> b);

  /// `by_letters` are the match probabilities without homologs. They and this must outlive the result.
  CellInputs cells(std::span<const WeightedPair> by_letters) const;

 private:
  void write_row(int i, float* inputs, int stride) const;

  std::span<const RelativesProfile::Residue> a_;
  std::span<const RelativesProfile::Residue> b_;
  /// Of b, as [k * n + j].
  std::vector<float> own_features_;
  std::vector<float> features_;
  std::vector<float> letters_;
};

}  // namespace robustalign::detail
