#pragma once

#include <robustalign/sequence/detail/codes.hpp>

// The numbers of the pairwise grid that were chosen. Each group names the data that it was chosen on. ONE KIND marks a
// number that serves one kind of input, and that a better model would not need.
namespace robustalign::detail::tuning {

// Anchors. Data: none recorded; set by hand.
inline constexpr ByAlphabet<int> kLettersPerMatch{16, 4};  // 1 / the probability that two unrelated residues are equal
inline constexpr int kShortestAnchorWord = 4;              // residues
inline constexpr ByAlphabet<int> kLongestAnchorWord{7, 16};  // residues
inline constexpr std::size_t kTenthsInOrder = 9;             // of the shared k-mers, that the chains must hold
inline constexpr int kLongGap = 24;                          // residues between the diagonals of two anchors
inline constexpr int kFarthestSlide = 600;      // residues kept clear of a long gap. ONE KIND: tandem repeats
inline constexpr int kShortestBlock = 300;      // bases, of a stretch that is shared out of order
inline constexpr int kLongestGapInBlock = 400;  // bases of it with no shared k-mer

// The few diagonals of long, close pairs. Data: none; these change only the time, since a proof checks the result.
inline constexpr int kShortestForDiagonals = 4000;    // residues
inline constexpr int kDiagonalMargin = 32;            // diagonals beyond the anchors'
inline constexpr int kWidthPartsFor32Bits = 10;       // the diagonals may take this part of a row of 32-bit scores
inline constexpr int kWidthPartsOtherwise = 4;        // and this part of any other row
inline constexpr std::size_t kAlwaysRecorded = 4096;  // edges of a corridor between two necks, under any limit

// Which chain is a version of a protein. Data: none; the identity is a definition.
inline constexpr int kVersionWord = 4;            // residues in a k-mer
inline constexpr double kVersionIdentity = 0.95;  // of the aligned residues

}  // namespace robustalign::detail::tuning
