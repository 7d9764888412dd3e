#pragma once

#include <robustalign/msa/detail/confidence/calibration.hpp>
#include <robustalign/msa/detail/confidence/column_tree.hpp>
#include <robustalign/msa/detail/confidence/row_link.hpp>

#include <cmath>

namespace robustalign::detail {

/// An alignment of a family's members, with the links that were made for it. It may also be one that was split since.
struct LinkedAlignment {
  const Family& family;
  const Columns& columns;
  int width;
  const RowLinks& links;
};

struct ColumnResidue {
  int member = 0;
  int position = 0;
};

/// One column's tree, and for each of its joins the evidence that the residues of one side are homologous to those of
/// the other. The evidence comes from the *cut*: the pairs with a residue on each side whose rows were compared.
class ColumnEvidence {
 public:
  explicit ColumnEvidence(const LinkedAlignment& alignment)
      : alignment_(alignment), leaf_of_(alignment.family.members.size(), -1) {}

  /// The residues must last until the next call.
  void load(std::span<const ColumnResidue> residues);

  /// The leaves, in the order of their members.
  std::span<const ColumnResidue> residues() const { return residues_; }
  std::span<const ColumnTree::Join> joins() const { return tree_.joins(); }
  /// Whether every pair of the cut is certain, with all pairs near it. Such a join needs no calibration.
  bool is_certain(std::size_t join) const;
  CalibrationTerms terms(std::size_t join) const;

 private:
  /// Sums over the pairs of a cut, unless the name says otherwise.
  struct Cut {
    void add(const RowLink& link, const LinkEvidence& evidence);

    float pairs = 0;
    float direct = 0;
    float elsewhere = 0;
    float pooled = 0;
    float pooled_elsewhere = 0;
    float nearby = 0;
    float region = 0;
    float gaps = 0;
    float identity = 0;
    float gap_rate = 0;
    float link_pairs = 0;
    float sureness = 0;
    /// Pairs of rows that align well know best. These are a steep power of the sureness, and `direct` times that.
    float authority = 0;
    float by_authority = 0;
    float greatest_direct = 0;
    float greatest_nearby = 0;
    float least_nearby = 1;
    float greatest_log_odds = -HUGE_VALF;
  };
  struct Node {
    float leaves = 1;
    /// Over its pairs of leaves: the sum of the mean of `direct` in the cut where they meet.
    float inner = 0;

    float cohesion() const { return leaves > 1 ? 2 * inner / (leaves * (leaves - 1)) : 1; }
  };

  /// Calls visit(u, v, link, evidence) for each two leaves whose rows were compared.
  template <class Visit>
  void for_each_compared(Visit visit) const;

  const LinkedAlignment& alignment_;
  std::span<const ColumnResidue> residues_;
  /// By member: its leaf, or -1. It is all -1 between calls.
  std::vector<int> leaf_of_;
  std::vector<ColumnTree::Edge> edges_;
  ColumnTree tree_;
  std::vector<Cut> cuts_;
  std::vector<Node> nodes_;
};

/// Calls visit(column, evidence) for each column that has a residue, from any thread.
void for_each_column(const LinkedAlignment& alignment, int threads,
                     const std::function<void(int, const ColumnEvidence&)>& visit);

}  // namespace robustalign::detail
