#pragma once

#include <robustalign/sequence/chain.hpp>
#include <robustalign/sequence/detail/codes.hpp>

namespace robustalign::detail {

/// One of a family's sequences, for all the records that are equal to it.
struct Member {
  static constexpr int kLoose = -1;

  Sequence sequence;
  Codes codes;
  /// The block whose columns it must keep, if any.
  int block = kLoose;
  /// The column of each residue, if the member came as a row of an alignment.
  std::vector<int> given_columns;
  /// The first of the equal records that it stands for, and how many they are.
  int record = 0;
  int copies = 1;
  /// Empty unless it has coordinates.
  Trace trace;

  int length() const { return static_cast<int>(codes.size()); }
};

/// The input of a multiple alignment. Its records are the rows of all blocks, in order; empty blocks do not count.
struct Family {
  /// Each record is a member, and all are in the backbone. Throws InputError if there is no sequence, or a block is no
  /// alignment.
  Family(std::span<const MultipleAlignment> blocks, Alphabet of_letters);

  int size() const { return static_cast<int>(members.size()); }
  /// So many of the first members keep what was worked out for them, such as their folding.
  int remembered() const;
  /// Frees the rows from their blocks. Their given columns stay known.
  void loosen();
  /// Leaves one member for equal records, in an order that is random and depends on the residues alone.
  void merge_copies(std::uint64_t seed);
  /// Member k becomes the one that was order[k].
  void reorder(std::span<const int> order);

  Alphabet alphabet;
  std::vector<Member> members;
  /// The first so many members are aligned by all their pairs. The others are placed on them, in order.
  int backbone = 0;
  /// By record.
  std::vector<int> member_of;
  std::vector<int> block_of;
  /// By block.
  std::vector<int> block_widths;
};

/// For each member, the column of each residue.
using Columns = std::vector<std::vector<int>>;

/// 0 to count - 1.
std::vector<int> first_numbers(int count);

/// Whether a block is one sequence with no gaps, and so has no columns to keep.
bool is_loose(const MultipleAlignment& block);

}  // namespace robustalign::detail
