#pragma once

#include <cstddef>
#include <cstdint>

// The numbers of the search for maximal sets that were chosen. They change its time, and how much it proves within a
// limit, and never a complete result. Data: none recorded; bench/ measures their effect on `pairs` and `distant`.
// Bounds on errors, and the costs in steps and bytes, stand beside the code that they describe.
namespace robustalign::detail::tuning {

// The curves of the moves.
inline constexpr double kLongestPiece = 2;      // in ln t
inline constexpr double kWantedError = 3e-8;    // score units; more would send more comparisons to high precision
inline constexpr std::size_t kMostPieces = 24;  // for each corner of a set

// The fronts.
inline constexpr std::size_t kTooSmallToNarrow = 64;  // edges of a region whose fronts cost less than narrowing it
inline constexpr int kTooSmallForBounds = 24;         // edges of a region that is swept with no cutoff
inline constexpr std::size_t kThinWidth = 48;         // classes in a front of the first sweep; most hold fewer

// The search for the core.
inline constexpr std::ptrdiff_t kWaysLookedAt = 48;      // around an undecided pair
inline constexpr int kChallenges = 2;                    // of those ways that are challenged
inline constexpr std::uint64_t kChallengeSteps = 4000;   // for each edge of the challenged path
inline constexpr std::size_t kChallengeSpareEdges = 50;  // that a short path is allowed for besides
inline constexpr std::size_t kRememberedStarts = 16;     // for each node, to compare later starts with
inline constexpr std::size_t kMostLeads = 1 << 21;       // numbers that one challenge may hold

// How the limit on work is shared out.
inline constexpr std::uint64_t kFirstTrySteps = 30'000'000;  // for the whole set, before the search for the core
inline constexpr std::uint64_t kAmpleSteps = 200'000'000;    // that the search for the core gets, if there are as many

}  // namespace robustalign::detail::tuning
