#pragma once

#include <robustalign/msa/detail/confidence/evidence.hpp>
#include <robustalign/msa/detail/placement/neighbours.hpp>

namespace robustalign::detail {

struct Confidences {
  /// By member, as PlacedRow has them.
  std::vector<std::vector<float>> of_residues;
  std::vector<double> of_members;
  std::vector<double> of_columns;
};

/// The chance that two residues of a column are homologous, in time that grows with the residues and not their pairs.
///
/// Each residue hangs on a *root* in its column, by a *tie*: the chance that the two are homologous. A root has an
/// *outward* chance, of being homologous to a residue of another root. A residue of the backbone is its own root, with
/// the outward chance that its Evidence gives. One that was placed takes its best neighbour's root, or if the tie would
/// be weak, founds a root whose outward chance is that tie times the old root's. For u and v with roots r and s,
///
///   P(u ~ v) = tie(u) tie(v)                            if r = s
///              tie(u) tie(v) outward(r)                 if s is of the backbone
///              tie(u) tie(v) outward(r) outward(s)      otherwise
class ConfidenceModel {
 public:
  ConfidenceModel(const Family& family, const Kinship& kinship, std::span<const std::vector<Evidence>> evidence,
                  const Calibration& calibration);

  /// Takes in a placed member, which belongs to the family with the probability `related`. Any thread may call it,
  /// after the calls for the member's neighbours. Only the equality of the numbers in `columns` counts.
  void add(int member, double related, std::span<const Neighbour> neighbours, const Columns& columns);
  /// Once all members are added.
  Confidences finish(const Kinship& kinship, const Columns& columns, int width) const;

 private:
  struct Hold {
    /// Residues are numbered through all members.
    int root;
    /// The tie; or of a root, whose tie is 1, the outward chance.
    float chance;
  };
  float tie(int residue) const { return holds_[residue].root == residue ? 1 : holds_[residue].chance; }
  float outward(int root) const { return holds_[root].chance; }
  /// The factor that the root s of the other residue adds to P(u ~ v): 1 in the backbone, and else outward(s).
  float share(int root) const { return root < first_[family_.backbone] ? 1 : outward(root); }

  const Family& family_;
  /// The number of each member's first residue, and one more.
  std::vector<int> first_{0};
  std::vector<Hold> holds_;
};

}  // namespace robustalign::detail
