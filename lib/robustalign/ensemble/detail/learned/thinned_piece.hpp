#pragma once

#include <robustalign/ensemble/detail/learned/five_states.hpp>
#include <robustalign/pairwise/detail/anchors.hpp>

namespace robustalign::detail {

/// A large piece of a grid of bases, without the inside of the blocks whose counterparts lie elsewhere: on the other
/// strand, or outside the piece. Its alignments can only skip those residues, and they do so by long gaps.
class ThinnedPiece {
 public:
  /// Whether the piece begins, and whether it ends, with a cut.
  struct Pins {
    bool first = false;
    bool last = false;
  };
  /// The blocks are those of the whole sequences, in which the piece begins at `origin`.
  ThinnedPiece(const FiveStates& piece, ResiduePair origin, Pins pins, std::span<const SharedBlock> blocks);

  /// The result refers to this object, and must not outlive it.
  FiveStates problem() const { return {regime_, a_.codes, b_.codes, a_.side, b_.side}; }
  /// From the posterior of problem(), that of the piece.
  RegimePosterior restored(RegimePosterior posterior) const;

 private:
  struct Thinned {
    Thinned(const Codes& all, const Side& whole, const std::vector<bool>& stays, Pins pins, float long_skip);

    int length;
    /// In the piece.
    std::vector<int> positions;
    Codes codes;
    Side side;
  };

  const Regime& regime_;
  Pins pins_;
  Thinned a_;
  Thinned b_;
};

}  // namespace robustalign::detail
