#pragma once

#include <robustalign/msa/detail/backbone/library.hpp>

#include <functional>

namespace robustalign::detail {

struct SequenceWeight {
  float own = 1;
  /// The weight as a third sequence. One sequence may stand in for its relatives, which then have 0 and cost no time.
  float as_third = 1;
};

/// Receives the share of the work that is done, from any thread.
using Report = std::function<void(double share)>;

struct Cutoffs {
  /// The least entry of P(xz) that counts. P(zy) has no such cutoff.
  double via = 0;
  /// The least new entry that is kept.
  double result = 0;
};

/// One round of ProbCons's transformation, with weights w and, as third sequences, v:
///
///   P(xy) <- [(w_x + w_y) P(xy) + sum over z of v_z P(xz) P(zy)] / sum of w
///
/// P(xy) is the matrix of posterior probabilities of x's residues with y's, for x before y, and z is neither of them.
/// Only the cells already present get a value. The library holds all pairs, and the result has a list for each.
std::vector<Matches> more_consistent(const Library& library, std::span<const SequenceWeight> weights, Cutoffs cutoffs,
                                     int threads, const Report& report = {});

}  // namespace robustalign::detail
