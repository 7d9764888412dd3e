#pragma once

#include <robustalign/sequence/detail/codes.hpp>

// The numbers of the pair models that were chosen and not fitted; the fitted ones are in matrices/. Each group names
// the data that it was chosen on. ONE KIND marks a number that serves one kind of input, and that a better model would
// not need. Bounds that follow from floating point stand beside their proofs.
namespace robustalign::detail::tuning {

// The band of the papers' ensembles. Data: none; these trade time and memory, and a check guards the result.
inline constexpr int kShortestForBand = 4000;      // residues
inline constexpr int kFirstBandMargin = 12;        // residues on each side of the anchors
inline constexpr double kMostBandCells = 12e6;     // cells, or 200 MB of sums
inline constexpr double kStepsInBand = 30;         // cells of the vector code that cost as much as one of a band
inline constexpr double kOutsideBand = 1e-10;      // the probability that a pair outside the band may have
inline constexpr double kPlainStepsPerCell = 100;  // cells of the vector code that cost as much as a plain one

// What is too small to count. Data: none; each lies far below what a report shows.
inline constexpr double kLeastInMean = 1e-6;         // probability of a pair in a mean over scorings or distances
inline constexpr double kLeastInBox = 1e-4;          // the same in a search over a box of scorings
inline constexpr double kLeastInEntropy = 1e-4;      // the same in a residue's entropy under the learned model
inline constexpr double kLeastRegimeShare = 1e-3;    // a regime's share of Z, over the least probability to list
inline constexpr double kLightestSampledRegime = 9;  // nats below the heaviest regime

// The null model of a sequence's own composition. Data: none recorded; the network was fitted with these in place.
struct CompositionWindow {
  float memory;        // about how many residues it remembers
  float pseudocounts;  // residues of the background that it adds to them
  float prior;         // probability
};
inline constexpr float kBackgroundPrior = 0.55F;  // probability
inline constexpr CompositionWindow kLongWindow{400, 30, 0.3F};
inline constexpr CompositionWindow kShortWindow{20, 4, 0.05F};
// This one counts each place of a period apart, and remembers that many periods. Its prior is for all periods together.
inline constexpr CompositionWindow kPeriodWindow{40, 5, 0.05F};
inline constexpr float kLeastExpertWeight = 1e-3F;  // probability, below which the background predicts for an expert
inline constexpr float kRepeatPrior = 0.05F;        // probability, for all lengths of unit together
inline constexpr int kLongestUnit = 13;             // residues, of a repeat or a period
inline constexpr float kCopiedShare = 0.85F;        // of a repeat's residues, that copy the unit before
inline constexpr float kReturnedShare = 0.01F;      // of the weight, that returns to the priors at each residue
// Following the phase of a period in bases. Data: simulated periodic strangers.
inline constexpr float kPhaseShift = 0.01F;    // probability at each base, that a gap has shifted it
inline constexpr float kLostPhase = 0.2F;      // of an even share, below which the present phase is given up
inline constexpr float kWatchedWeight = 0.2F;  // probability of an expert, from which its phase is followed
inline constexpr int kWatchedBases = 150;      // bases for which that goes on

// Cutting the grid of the learned model at anchors. Data: none recorded; set by hand.
inline constexpr ByAlphabet<std::size_t> kShortestToCut{1500, 700};  // residues
inline constexpr ByAlphabet<int> kAnchorBesideCut{6, 10};  // identical residues on each side, or about 13 nats
inline constexpr int kLeastPiece = 62;                     // residues between two cuts
inline constexpr int kCheckedBesideCut = 4;                // residues from a cut to the pairs that must be sure
inline constexpr double kSureBesideCut = 0.999;            // probability
// Rearranged sequences of bases. Data: none; tests compare the results with the whole grid.
inline constexpr std::size_t kMostChains = 8;  // of anchors, that are summed in place of the whole of a large grid
inline constexpr double kChainsTie = 12;       // nats, within which neither of two chains can be left out
inline constexpr double kLargePiece = 5e5;     // cells, from which a piece loses the blocks that lie elsewhere
inline constexpr int kBlockMargin = 100;       // bases that stay at each end of such a block, and of the piece

// What anchors may leave out, in both kinds of model. Data: none; tests compare the results with the whole grid.
inline constexpr double kLeastHole = 30;      // residues; a rival gains less from fewer than its two gaps cost
inline constexpr double kExplainingRun = 10;  // nats
inline constexpr double kMismatchCost = 1;    // nats

// Seeds, which spare the search for segments a sum over a large grid of bases. Data: simulated; a test compares them
// with the sum.
inline constexpr double kLargeGrid = 4e6;       // cells
inline constexpr int kSeedWord = 6;             // bases in a k-mer
inline constexpr float kSeedDrop = 5;           // nats below its best, at which an extension ends
inline constexpr float kLeastSeed = 8;          // nats
inline constexpr std::size_t kFewestSeeds = 8;  // that are summed around, if there are so many
inline constexpr double kCellsPerSeed = 2e6;    // cells of the grid for each further one
inline constexpr int kSeedSquare = 240;         // bases on a side
inline constexpr double kSeedBeyondChance = 7;  // nats, by which ln Z of a square must pass ln(cells of the grid)
inline constexpr double kSeedShare = 0.1;       // of the steps of a sum, that all this takes

// Which regimes to sum. Data: none recorded; a test compares the choice with the sum over all regimes.
inline constexpr double kTellingPair = 0.03;        // probability from which a pair helps to choose the next regime
inline constexpr double kCloseIdentity = 0.31;      // of proteins; below it the network's broad regime has no rival
inline constexpr double kCloseRegimeBetter = 0.38;  // identity from which the network's close regime is the better
inline constexpr double kTablesSuffice = 0.6;       // identity from which a table does as well as the network
inline constexpr double kLeastGapRate = 0.002;      // gaps for each pair, usual between identical sequences
inline constexpr double kGapsPerMismatch = 0.05;    // further gaps for each pair that differs
inline constexpr double kClearlyRelated = 8;        // nats of odds, from which no further starting regime runs
inline constexpr double kTableLeeway = 0.12;  // nats for each pair that a table may gain on an alignment of its own
inline constexpr int kMostClimbs = 5;         // regimes that the hill climb adds
inline constexpr double kClimbMargin = 2;     // nats below the heaviest regime, within which another one runs
inline constexpr double kClimbMarginPerGap = 0.2;  // nats for each expected gap

// Segments. Data: pairs of homstrad and sabre, and simulated ones, with swaps and copies; the lengths are definitions.
inline constexpr double kSegmentOdds = 4.59512;      // nats, or a probability of 0.99, that the first segment needs
inline constexpr double kPartOdds = 2.19722;         // nats, or 0.9, that each further one needs
inline constexpr double kPairsWithoutHandicap = 80;  // pairs, for which the odds get a table's handicap back
inline constexpr double kClearPartner = 0.45;  // probability that the pairs at the ends of a segment need, on average
inline constexpr double kPromising = -4;       // nats of a rough sum, below which the other regimes do not run
inline constexpr ByAlphabet<int> kShortestSegment{10, 20};  // residues
inline constexpr ByAlphabet<int> kBreakInBoth{15, 25};      // residues that both must skip to end a segment
inline constexpr ByAlphabet<int> kBreakInOne{40, 60};       // the same, where only one skips any
inline constexpr std::size_t kMostSegments = 100;           // after which the search stops

// Superposing two shapes. Data: none; the networks for coordinates were fitted with these in place.
inline constexpr float kNarrowScale = 2;           // Å, at which two residues count as half met
inline constexpr float kWideScale = 4.5F;          // the same, and the scale of the fits
inline constexpr float kWidestScale = 9;           // the same
inline constexpr float kLocalRadius = 15;          // Å around a residue, of its local fit
inline constexpr std::size_t kResiduesPerFit = 3;  // in a row, that share their fits
inline constexpr int kDomainRounds = 2;            // that turn a local fit into a domain's
inline constexpr int kWholeRounds = 8;             // that turn the best domain's fit into that of the whole
inline constexpr int kOverlays = 2;                // times that the shapes are superposed and summed again

// Choosing relatives among homologs. Data: none; these trade time for the number of relatives.
inline constexpr std::size_t kMostComparedAtOnce = 400;  // homologs, up to which all are compared
inline constexpr std::size_t kComparedInTier = 100;      // of a larger pool, at each step down its ranking
inline constexpr std::size_t kTierGrowth = 4;            // by which the step grows from tier to tier
inline constexpr double kLeastTierYield = 0.05;          // share of relatives in a tier, below which it is the last
inline constexpr int kScreenBand = 8;                    // diagonals, in two of which the ranking counts shared k-mers
inline constexpr std::size_t kMostKeptOfPool = 200'000;  // residues, or 100 MB of prepared homologs
inline constexpr float kIndependentBelow = 0.3F;         // identity, below which two relatives count in full
inline constexpr double kStepsPerInformedCell = 20;      // cells of a sum that cost as much as one of a CellNetwork

// The start of a circle. Data: none; set by hand.
inline constexpr double kSureOnCircle = 0.6;  // probability of the pairs that place it
inline constexpr int kAroundStart = 600;      // bases on each side of it, that are aligned again

// Corrections to the network's odds of being related. Data: set by hand. Without the first, a quarter of strangers of
// 900 residues from sabre are called related; without the second, a globin can be related to a reversed one.
// ONE KIND: long strangers, whose odds grow with their length.
inline constexpr double kDomainPairs = 180;    // pairs, up to which the fit allows for that growth
inline constexpr double kDriftPerPair = 0.03;  // nats for each further pair
// ONE KIND: strangers that share the periods of helices or strands.
inline constexpr double kReversedShare = 0.1;  // of the null model, that is Z with one sequence reversed
inline constexpr double kBeyondPeriods = 12;   // nats of odds that periods alone do not reach

// The likelihood of a distance. Data: none; tests compare the results with dense grids of distances.
inline constexpr int kFixedDistances = 41;      // of the quick search, evenly spaced in ln t
inline constexpr int kNarrowCurvePoints = 7;    // Chebyshev points, over less than 1 in ln t
inline constexpr int kWideCurvePoints = 11;     // the same, over more
inline constexpr double kCurveDepth = 16;       // nats below the peak, to which the curve is narrowed
inline constexpr int kCurveNarrowings = 4;      // rounds
inline constexpr int kCurveMarginParts = 40;    // a round keeps one such part of the curve's width to spare
inline constexpr double kWorthNarrowing = 0.7;  // share of the width that a round may keep
inline constexpr int kSampledDistances = 16;    // quantiles of the likelihood

// Bounds on probabilities. Data: none; tests compare the results with dense grids of scorings.
inline constexpr double kWidestDistanceStep = 0.25;  // in ln t, at a temperature of 1
inline constexpr double kMostColdness = 8;           // 1 / temperature, past which the step shrinks no further
inline constexpr int kMostDistanceHalvings = 6;      // of one step
inline constexpr double kLargestBend = 0.008;        // probability by which a pair may leave a line within a step
inline constexpr double kBoxTolerance = 0.005;       // probability
inline constexpr double kMostBoxSamples = 1500;      // scorings
inline constexpr double kMostBoxesPerAxis = 8;       // at the start
inline constexpr double kBoxDistanceWidth = 0.8;     // of a first box: in ln t, at a temperature of 1
inline constexpr double kBoxKappaWidth = 1.5;        // in ln kappa, at a temperature of 1
inline constexpr double kBoxOpenWidth = 2;           // nats of the penalty for opening a gap
inline constexpr double kBoxExtendWidth = 0.25;      // nats of the penalty for extending one

}  // namespace robustalign::detail::tuning
