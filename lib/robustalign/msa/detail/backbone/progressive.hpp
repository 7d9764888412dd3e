#pragma once

#include <robustalign/msa/detail/backbone/profile.hpp>
#include <robustalign/sequence/tree.hpp>

#include <cstdint>

// A group is a sequence, or an alignment that must stay as it is. Groups are the leaves of the tree.
namespace robustalign::detail {

/// Joins the groups from the leaves of the tree to its root.
Profile align_along(const Tree& tree, std::vector<Profile> groups, ProfileAligner& aligner);

/// Splits the groups in two at random and aligns the parts again, a number of times. `group_of` is by sequence.
Profile refine_at_random(Profile whole, std::span<const int> group_of, int splits, std::uint64_t seed,
                         ProfileAligner& aligner);

/// Splits the groups at each branch of the tree, from the leaves up, and aligns the parts again. If there are more
/// than `most` branches, it takes evenly spaced ones.
Profile refine_along(const Tree& tree, Profile whole, std::span<const int> group_of, int most, ProfileAligner& aligner);

}  // namespace robustalign::detail
