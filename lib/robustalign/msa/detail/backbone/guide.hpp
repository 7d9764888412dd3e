#pragma once

#include <robustalign/msa/detail/backbone/compared_pairs.hpp>
#include <robustalign/msa/detail/backbone/consistency.hpp>
#include <robustalign/msa/detail/backbone/profile.hpp>

namespace robustalign::detail {

/// In what order the backbone is joined, and how much each member counts. A *group* is a loose member, or the members
/// of one given alignment.
struct Guide {
  std::vector<Profile> groups;
  /// By member.
  std::vector<int> group_of;
  std::vector<SequenceWeight> weights;
  /// By group: its block of the input.
  std::vector<int> blocks;
  /// Its leaves are the groups.
  Tree tree;
};

/// The leaves of `users_tree` are the records.
Guide guide_for(const Family& family, const ComparedPairs& compared, const Recipe& recipe,
                const std::optional<Tree>& users_tree);

/// The backbone of a family that lies wholly in one block, aligned as that block has it.
Profile given_profile(const Family& family);

}  // namespace robustalign::detail
