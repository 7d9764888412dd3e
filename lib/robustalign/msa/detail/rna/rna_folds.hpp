#pragma once

#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/msa/msa.hpp>
#include <robustalign/rna/detail/given_structures.hpp>
#include <robustalign/rna/detail/pair_bias.hpp>
#include <robustalign/support/detail/memo.hpp>

namespace robustalign::detail {

using BasePairs = std::vector<WeightedPair>;

/// The base-pair probabilities of a family's members. Any thread may read them.
class RnaFolds {
 public:
  RnaFolds(const Family& family, const StructureOptions& options, const Limits& limits);

  /// Folds the members of the backbone on all threads, before any pair has to wait for one.
  void fold_backbone(const MsaOptions& options) const;
  /// Without a bias. The family's remembered members are folded only once.
  BasePairs of(int x) const;
  /// The built-in energies are corrected for this, and any others are as given.
  EnergyModel for_consensus() const;
  /// Under those energies.
  BasePairs in_family(int x, PairBias bias) const;
  /// Whether the limits allow a folding of so many bases with a bias.
  bool has_room_for(std::size_t length) const;
  const GivenStructure* given(int x) const { return given_.of(family_.members[x].sequence); }

 private:
  const Family& family_;
  EnergyModel energies_;
  GivenStructures given_;
  Limits limits_;
  int remembered_;
  Memo<int, BasePairs> pairs_;
};

}  // namespace robustalign::detail
