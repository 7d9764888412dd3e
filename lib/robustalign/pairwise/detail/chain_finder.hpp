#pragma once

#include <robustalign/sequence/chain.hpp>
#include <robustalign/sequence/detail/words.hpp>

namespace robustalign::detail {

/// The alignment of two versions of one sequence, either of which may lack residues or have a few changed.
Alignment as_versions(const Sequence& a, const Sequence& b);

/// Finds the coordinates of a protein among some chains, by its letters.
class ChainFinder {
 public:
  /// The chains must outlive it. Throws InputError for one whose trace is not as long as its sequence.
  explicit ChainFinder(std::span<const Chain> chains);

  /// A chain with the same letters, and of those first one with the same name. Otherwise the chain with the most
  /// identical residues, of those that are versions of the protein: a structure often lacks loops, or has a tag or a
  /// mutation. It is laid on the protein.
  std::optional<Chain> find(const Sequence& protein) const;

 private:
  struct Known {
    const Chain* chain;
    Codes codes;
    std::vector<Word> words;
  };
  std::vector<Known> known_;
};

}  // namespace robustalign::detail
