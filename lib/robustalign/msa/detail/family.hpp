#pragma once

#include <robustalign/msa/detail/profile.hpp>
#include <robustalign/msa/detail/recipe.hpp>
#include <robustalign/sequence/detail/codes.hpp>

namespace robustalign::detail {

/// The input of a multiple alignment, in the forms that its stages take.
struct Family {
  /// Throws InputError if there is no sequence, or a block is no alignment.
  Family(std::span<const MultipleAlignment> given, Alphabet alphabet);

  int size() const { return static_cast<int>(sequences.size()); }
  /// The profile's rows are in the order of the sequences.
  MultipleAlignment rows(const Profile& profile) const;

  std::vector<Sequence> sequences;
  std::vector<Codes> codes;
  std::vector<int> lengths;
  /// The blocks, each a run of sequences.
  std::vector<Profile> groups;
  std::vector<std::vector<int>> members;
  std::vector<int> group_of;
};

/// Throws LimitError if aligning the family would pass the limits. With samples, each pair holds
/// that many alignments in place of its probabilities.
void require_fit(const Family& family, const Recipe& recipe, std::size_t samples, const Limits& limits);

}  // namespace robustalign::detail
