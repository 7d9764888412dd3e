#pragma once

#include <robustalign/ensemble/detail/learned/five_states.hpp>

#include <functional>

// Given that a pair is matched, the alignments before it and after it are independent. So the grid of two long, close
// sequences falls into small pieces at *cuts*: pairs that are all but sure.
namespace robustalign::detail {

/// Pairs in the middle of long anchors, in order; none for short sequences.
Alignment cuts_between(const Codes& a, const Codes& b, Alphabet alphabet);

/// The cells of all the pieces that these cuts leave of an m by n grid.
double cells_between(const Alignment& cuts, int m, int n);

/// The alignments that begin with one cut and end with another. An end with no cut is as free as in the whole.
class FivePiece {
 public:
  FivePiece(const FiveStates& whole, std::optional<ResiduePair> first, std::optional<ResiduePair> last);

  /// The result refers to this piece, and must not outlive it.
  FiveStates problem() const { return {regime_, codes_a_, codes_b_, a_, b_}; }
  /// Where the piece's first two residues lie in the whole sequences.
  ResiduePair origin() const { return origin_; }

 private:
  const Regime& regime_;
  ResiduePair origin_;
  Codes codes_a_;
  Codes codes_b_;
  Side a_;
  Side b_;
};

using PieceSolver = std::function<RegimePosterior(const FiveStates&, const RegimeRequest&)>;

/// Solves each piece, and joins the results. A cut is taken out of `cuts` if the pairs beside it are not sure, or if
/// what it leaves out could hold more weight than what it keeps (rivals.hpp).
RegimePosterior posterior_in_pieces(const FiveStates& whole, Alphabet alphabet, Alignment& cuts,
                                    const RegimeRequest& request, const PieceSolver& solve);

}  // namespace robustalign::detail
