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

  /// The chain with the same letters and the most atoms, and of those first one with the same name. If none has atoms:
  /// the version of the protein that gives atoms to the most identical residues. A structure often lacks loops, or has
  /// a tag or a mutation. The result is laid on the protein.
  std::optional<Chain> find(const Sequence& protein) const;
  /// The place among the given chains of the one that find() takes.
  std::optional<std::size_t> place_for(const Sequence& protein) const;

 private:
  struct Known {
    const Chain* chain;
    Codes codes;
    std::vector<Word> words;
  };
  struct Match {
    const Chain* chain;
    Alignment pairs;
  };
  std::optional<Match> best_match(const Sequence& protein) const;

  std::span<const Chain> chains_;
  std::vector<Known> known_;
};

}  // namespace robustalign::detail
