#pragma once

#include <robustalign/msa/detail/backbone/guide.hpp>
#include <robustalign/msa/detail/confidence/confidence.hpp>
#include <robustalign/msa/detail/placement/search.hpp>
#include <robustalign/msa/family_alignment.hpp>

// From the members of a family back to the user's records.
namespace robustalign::detail {

/// The records, with no residues.
std::vector<Sequence> names_of(std::span<const MultipleAlignment> blocks);

/// A row for each record. `columns` and `confidences` are by member, and the second may be empty.
std::vector<PlacedRow> rows_of(std::span<const MultipleAlignment> blocks, const Family& family, Columns columns,
                               const Kinship& kinship, Confidences confidences);

/// The guide tree, with each placed member and each copy beside its nearest relative. Its leaves are the blocks.
/// `guide` is null if the backbone is one block, and `nearest` is by member.
Tree tree_of_blocks(const Family& family, const Guide* guide, std::span<const NearMember> nearest);

/// Gives each leaf the name of its block's first record.
Tree with_names(Tree tree, std::span<const MultipleAlignment> blocks, const Family& family);

}  // namespace robustalign::detail
