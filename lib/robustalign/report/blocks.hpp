#pragma once

#include <robustalign/report/pair_view.hpp>

namespace robustalign::report {

/// A line of marks under an alignment, one for each column.
struct Track {
  std::string label;
  std::string marks;
};

struct Blocks {
  GappedRows rows;
  /// The first residues of the rows.
  ResiduePair start;
  std::vector<Track> tracks;
  /// Empty, or for each column whether to colour it as one to doubt.
  std::vector<bool> doubtful;
  bool match_line = true;
  std::size_t indent = 0;
};

/// The rows in blocks of 60 columns, between their positions.
std::string to_text(const PairView& view, const Blocks& blocks);

/// '|' for the same residue, ':' for a positive score, and `other` for any other pair.
std::string match_line(const GappedRows& rows, const ScoreMatrix& matrix, char other = ' ');

/// A digit for the probability of each pair.
Track confidence_track(const PairView& view, const Alignment& alignment, std::span<const WeightedPair> pairs,
                       std::string label = "p");
/// Of such a digit: whether the pair is more likely wrong than right.
inline bool is_doubtful(char digit) {
  return digit >= '0' && digit < '5';
}
inline constexpr std::string_view kMatchKey = "Between the rows, | marks identical residues and : similar ones.\n";
inline constexpr std::string_view kConfidenceKey = "p: the probability of each pair, in tenths; * is 0.95 or more.\n";

}  // namespace robustalign::report
