#pragma once

#include <robustalign/ensemble/detail/learned/five_states.hpp>
#include <robustalign/pairwise/detail/anchors.hpp>

#include <functional>

// Given that a pair is matched, the alignments before it and after it are independent. So the grid of two long, close
// sequences falls into small pieces at *cuts*: pairs that are all but sure.
namespace robustalign::detail {

/// What the anchors say of the grid of two sequences.
struct GridCuts {
  GridCuts(const Codes& a, const Codes& b, Alphabet alphabet);
  explicit GridCuts(Alignment cuts) : chains{std::move(cuts)} {}

  /// Each has pairs in the middle of long anchors, in order. A rearranged pair of long sequences has several, and
  /// otherwise there is one, which is empty if the grid cannot be cut.
  std::vector<Alignment> chains;
  /// Only for bases, and only if some piece is large.
  std::vector<SharedBlock> blocks;
};

/// The cells of all the pieces that these cuts leave of an m by n grid.
double cells_between(const Alignment& cuts, int m, int n);

/// The alignments that begin with one cut and end with another. An end with no cut is as free as in the whole.
class FivePiece {
 public:
  FivePiece(const FiveStates& whole, std::optional<ResiduePair> first, std::optional<ResiduePair> last);

  /// The result refers to this piece, and must not outlive it.
  FiveStates problem() const { return {regime_, codes_a_, codes_b_, a_, b_, further_}; }
  /// Where the piece's first two residues lie in the whole sequences.
  ResiduePair origin() const { return origin_; }

 private:
  const Regime& regime_;
  ResiduePair origin_;
  Codes codes_a_;
  Codes codes_b_;
  Side a_;
  Side b_;
  std::vector<float> further_;
};

using PieceSolver = std::function<RegimePosterior(const FiveStates&, const RegimeRequest&)>;

struct CutPosterior {
  RegimePosterior posterior;
  /// Those that it rests on.
  Alignment cuts;
};

/// Solves each piece, and joins the results; of several chains it takes the heaviest, or two that tie. A cut is dropped
/// if the pairs beside it are not sure, or if what it leaves out could hold more weight than what it keeps
/// (rivals.hpp).
CutPosterior posterior_in_pieces(const FiveStates& whole, Alphabet alphabet, const GridCuts& grid,
                                 const RegimeRequest& request, const PieceSolver& solve);

}  // namespace robustalign::detail
