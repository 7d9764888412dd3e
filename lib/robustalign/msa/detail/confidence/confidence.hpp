#pragma once

#include <robustalign/msa/detail/confidence/evidence.hpp>
#include <robustalign/msa/detail/confidence/kinship.hpp>

// The probability that two residues of a column are homologous is that of the join where they meet in the column's
// tree. A residue's confidence is its mean over the others of the column. So a column of two unrelated halves has about
// 1/2, however sure each half is. The backbone and the placed rows differ only in how many links they have.
namespace robustalign::detail {

/// The probability of each join of one column's tree.
class ColumnChances {
 public:
  ColumnChances(const ColumnEvidence& evidence, const Calibration& calibration);
  ColumnChances(std::span<const ColumnTree::Join> joins, std::vector<float> of_joins)
      : joins_(joins), of_joins_(std::move(of_joins)) {}

  /// For each leaf u, the sum over the other leaves v of weights[v] P(u ~ v).
  std::vector<double> expected_homologs(std::span<const double> weights) const;
  /// For each leaf, its part when the joins below this probability are cut. Parts count from 0, by falling weight.
  /// A join that stays connects the heaviest part of each side.
  std::vector<int> parts(double least, std::span<const double> weights) const;

 private:
  std::span<const ColumnTree::Join> joins_;
  std::vector<float> of_joins_;
};

/// The groups of each column's residues that may well be homologous, among the members that belong to the family.
struct ColumnGroups {
  /// For N, X, the members that do not belong, and groups past this many.
  static constexpr std::uint8_t kNone = 255;

  struct Group {
    /// Its first member, and how many rows it has.
    int member = 0;
    double rows = 0;
  };
  /// By member and residue: its group's number in its column, from 0 for the largest.
  std::vector<std::vector<std::uint8_t>> of_residues;
  /// By column.
  std::vector<std::array<Group, 2>> two_largest;
};

struct Confidences {
  /// By member, as PlacedRow has them.
  std::vector<std::vector<float>> of_residues;
  std::vector<double> of_members;
  std::vector<double> of_columns;
  ColumnGroups groups;
  /// Empty unless there is a query.
  std::vector<std::vector<float>> with_query;
};

/// For each residue, how many rows it counts for as another's partner: its member's copies, or 0 for N, X and the
/// residues of a stranger.
std::vector<double> partner_weights(std::span<const ColumnResidue> residues, const Family& family,
                                    const Kinship& kinship);

/// `query` is a member.
Confidences confidences_of(const LinkedAlignment& alignment, const Kinship& kinship, const Calibration& calibration,
                           int threads, std::optional<int> query = {});

}  // namespace robustalign::detail
