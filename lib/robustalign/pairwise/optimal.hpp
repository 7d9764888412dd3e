#pragma once

#include <robustalign/model/scoring.hpp>
#include <robustalign/pairwise/alignment_list.hpp>
#include <robustalign/support/limits.hpp>

#include <string>

namespace robustalign {

/// The alignments of the best score. Scores are summed exactly, as decimals of 11 places, so
/// rounding never decides a tie. Only scores and lengths that are both huge get fewer places.
struct OptimalSet {
  double score = 0;
  /// In decimal, since it outgrows 64 bits.
  std::string count;
  /// False if there were too many ties to hold within the limits. The list then has only the first.
  bool complete = true;
  /// Never empty.
  AlignmentList alignments;
};

OptimalSet optimal_alignments(const Sequence& a, const Sequence& b, const Scoring& scoring, const Limits& limits = {});

double alignment_score(const Alignment& alignment, const Sequence& a, const Sequence& b, const Scoring& scoring);

}  // namespace robustalign
