#pragma once

#include <robustalign/msa/detail/tuning.hpp>

#include <cstddef>

// The numbers of the pairwise jobs that were chosen and not fitted. Each group names the data that it was chosen on.
// ONE KIND marks a number that serves one kind of input, and that a better model would not need.
namespace robustalign::jobs::tuning {

// When the report speaks. Data: none; these choose words, and change no probability.
using detail::tuning::kShortStretch;
inline constexpr detail::ByAlphabet<int> kNamedStretch{15, 25};  // residues with no counterpart that are named
inline constexpr double kMuchLessLikely = 0.85;  // of the right pairs that the likeliest alignment is expected to have
inline constexpr double kLeastPairsLost = 5;     // expected right pairs, for the same note

// When the shared part does not suit the mode of alignment. Data: none recorded; set by hand.
inline constexpr int kLeastFlanks = 40;    // residues that both may have beside that part, or half the shorter
inline constexpr int kOverhangParts = 4;   // one may overhang by this part of the shorter, within these two:
inline constexpr int kLeastOverhang = 20;  // residues
inline constexpr int kMostOverhang = 100;  // residues

// Strands. Data: none recorded; set by hand.
inline constexpr double kClearlyBetterStrand = 2;  // nats, so that chance turns no stranger and no palindrome

// Time and memory. Data: none recorded; set by hand.
inline constexpr std::size_t kMostKeptResidues = 500'000;  // of prepared sequences; about 200 MB of proteins
inline constexpr std::size_t kRoomOfEvidence = 3;          // such residues that one with evidence counts for
inline constexpr double kSumsForDistance = 50;             // grids that the likelihood of a distance takes, at most
inline constexpr double kRoughRange = 1.5;                 // factor either side of a distance from one alignment
inline constexpr double kStepsPerScoring = 2.5e6;          // steps of a brief search over a set of scorings
inline constexpr double kLeastScorings = 4;                // scorings that such a search is allowed for, at least
inline constexpr std::size_t kScoringsPerKappa = 10;       // scorings that an interval of kappa counts for
inline constexpr double kUsualCells = 2e5;                 // cells; a larger grid gets more steps in proportion

}  // namespace robustalign::jobs::tuning
