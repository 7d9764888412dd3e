#pragma once

#include <robustalign/msa/detail/backbone/compared_pairs.hpp>

namespace robustalign::detail {

/// How one member stands to the family. The fields are as in PlacedRow.
struct Standing {
  double related = 1;
  double coverage = 1;
  int group = 0;
};

/// Which members belong to the family.
struct Kinship {
  /// Of a family in which all belong.
  static Kinship of_all(int members) { return {std::vector<Standing>(members), true}; }

  std::vector<Standing> members;
  /// Whether more than half of the records are shown to belong together. If not, no member can be called a stranger.
  bool has_majority = false;

  bool is_stranger(int x) const { return has_majority && members[x].group != 0; }
};

/// Collects the learned model's comparisons of members, and finds the family from them.
///
/// A comparison *binds* two members if they are clearly related, and by more than a short stretch such as a tag or a
/// primer. The *core* is the set that such comparisons connect, of the most records. Any other member belongs to the
/// family too if it is probably related to the core, and again by more than a short stretch; or if nearly all
/// of it has sure partners there, as an exact peptide has, which is too short for high odds.
class KinshipFinder {
 public:
  explicit KinshipFinder(const Family& family);

  /// In the matches, i is a residue of x. If x is placed, y is an earlier member.
  void add(int x, int y, const Comparison& comparison);
  /// Whether add() would bind the two. Any thread may call it.
  bool binds(int x, int y, const Comparison& comparison) const;
  /// A row of a given alignment that was compared with none is taken to be related to the rest of that alignment.
  Kinship finish();

 private:
  struct Relation {
    int other;
    float log_odds;
    /// The expected number of pairs in an alignment of the two, and of right ones among them.
    float pairs;
    float right_pairs;
    bool binds;
  };

  int set_of(int x);
  void bind_uncompared_rows();
  /// From the backbone's relations with `core`, which is by member.
  double related_in_backbone(int x, const std::vector<bool>& core) const;
  double covered_residues(int x, const std::vector<bool>& belongs) const;
  double surely_covered_residues(int x, const std::vector<bool>& belongs) const;
  void number_groups(const std::vector<bool>& belongs, int core_set, Kinship& kinship);

  const Family& family_;
  /// By member. Each relation is listed on both sides.
  std::vector<std::vector<Relation>> relations_;
  /// By member and residue: the greatest probability of having a partner in a member that it is bound to, in 255ths.
  std::vector<std::vector<std::uint8_t>> matched_;
  /// Disjoint sets of the members that are bound.
  std::vector<int> parents_;
};

/// Adds all compared pairs; or where they have no odds, the nearest pairs as `learned` compares them.
void add_backbone(const ComparedPairs& compared, const Comparisons& learned, int threads, KinshipFinder& finder);

}  // namespace robustalign::detail
