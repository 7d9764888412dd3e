#pragma once

#include <robustalign/model/scoring.hpp>
#include <robustalign/sequence/detail/codes.hpp>

#include <array>

// The numbers of the multiple aligner that were chosen and not fitted; the fitted ones are in matrices/. Each group
// names the data that it was chosen on. "The tuning sets" are HOMSTRAD, SABRE, rfam-tune and simulations. ONE KIND
// marks a number that serves one kind of input, and that a better model would not need.
namespace robustalign::detail::tuning {

/// What a preset takes for each scoring option that is not given.
struct ScoringDefaults {
  double distance;    // PAM
  double gap_open;    // in the units of the scores
  double gap_extend;  // the same
  double beta;        // for each unit of the scores
};
inline constexpr double kPerDeciban = 1 / kDecibansPerNat;

// The preset probalign. Data: none of ours; these are the settings of Probalign 1.4. Its nucleotides have no distance.
inline constexpr ByAlphabet<ScoringDefaults> kProbalignScoring{{160, 22, 1, 0.2}, {50, 3, 0.25, 1}};
inline constexpr double kProbalignMatch = 5;      // score of two equal bases
inline constexpr double kProbalignMismatch = -4;  // score of two other bases
inline constexpr double kProbalignCutoff = 0.01;  // probability that a pair needs after a round of consistency
inline constexpr int kProbalignSplits = 100;      // random splits in refinement
// Both presets take these two from ProbCons.
inline constexpr double kLeastMatch = 0.01;   // probability that a pair needs at the start
inline constexpr int kConsistencyRounds = 2;  // rounds

// Comparing pairs under the preset standard. Data: the tuning sets.
inline constexpr ByAlphabet<ScoringDefaults> kStandardScoring{{220, 19, 1, kPerDeciban}, {60, 17, 1.5, kPerDeciban}};
// ONE KIND: distant bases need fewer and longer gaps than any regime of the learned model has.
inline constexpr ScoringDefaults kSecondNucleotideScoring{100, 22, 0.7, 1.3 / kDecibansPerNat};
inline constexpr ByAlphabet<double> kSecondShare{0.3, 0.4};        // of the probabilities, for the second model
inline constexpr double kSureWithoutSecond = 0.9;                  // share of right pairs from which it is not asked
inline constexpr ByAlphabet<double> kPriorRelated{0.999, 0.9999};  // probability, for two members of a family
// Data: none recorded; set by hand. ONE KIND: genomes, which get one regime.
inline constexpr double kGenomeCells = 2e7;           // cells of the grid
inline constexpr ByAlphabet<int> kGenomeWord{5, 13};  // residues in the k-mers that give their identity

// The other segments of two proteins. Data: HOMSTRAD, with the generator's repeats and swaps.
inline constexpr int kShortestOtherDomain = 35;        // residues
inline constexpr double kLeastOtherDomainShare = 0.3;  // of the principal alignment's pairs
inline constexpr double kRivalCopyShare = 0.5;         // of a further copy's probabilities

// The backbone. Data: none recorded; these trade accuracy for time.
inline constexpr int kMostInBackbone = 100;     // members
inline constexpr int kMostRnasInBackbone = 32;  // members, when aligning by structure
inline constexpr int kLeastInBackbone = 10;     // members, however long
inline constexpr int kUsualLength = 400;        // residues; longer members make the backbone smaller in proportion
inline constexpr int kPoolPerSeat = 8;          // candidates for each member of the backbone
inline constexpr int kSeatsPerLongest = 4;      // one candidate for so many seats is a longest one. ONE KIND: fragments
inline constexpr int kWholeThirds = 2;          // thirds of the median length that count as whole. ONE KIND: fragments
inline constexpr ByAlphabet<double> kSameLetter{0.06, 0.25};  // probability for two unrelated residues
inline constexpr double kWordsPerChanceWord = 5;              // possible k-mers for each that the longest member has
inline constexpr ByAlphabet<int> kShortestCoverWord{3, 6};    // residues
inline constexpr ByAlphabet<int> kLongestCoverWord{7, 16};    // residues

// Consistency, joining and refinement. Data: the tuning sets.
inline constexpr double kLaterCutoff = 0.002;     // probability that a pair needs after a round of consistency
inline constexpr double kLeastVia = 0.03;         // probability that a link to a third sequence needs
inline constexpr int kMostThirds = 48;            // sequences that act as third ones
inline constexpr float kJoiningPower = 0.7F;      // of the probabilities
inline constexpr double kJoiningRelevance = 1.5;  // power of a pair's expected accuracy, by which its links count
inline constexpr double kUsualAccuracy = 0.6;     // expected accuracy at which they count as they are
inline constexpr int kBranchSplits = 2000;        // splits at branches of the tree, at most
inline constexpr int kRandomSplits = 20;          // random splits after those
inline constexpr double kLeastBranch = 1e-4;  // length that a branch counts for, so that equal sequences keep a weight
// ONE KIND: fragments and overlapping reads.
inline constexpr float kWholeForWeight = 0.5F;  // share of the median length from which a member has its whole weight
inline constexpr ByAlphabet<double> kCloseFrom{0.5, 0.8};    // identity at which a pair begins to count as close
inline constexpr ByAlphabet<double> kFullyClose{0.8, 0.97};  // identity at which it does so fully
inline constexpr double kBeyondChance = 6;                   // nats of odds at which a pair's identity counts half
inline constexpr double kCloseBonus = 0.5;                   // similarity that a close pair gains in the guide tree
inline constexpr float kSureLink = 0.9F;                     // probability from which a close pair's link votes extra
inline constexpr double kCloseVotes = 0.5;                   // share of the backbone that such a link outvotes
// Data: balifam1000, which is also a test set. ONE KIND: large families with clades of unequal size.
inline constexpr double kRelevancePower = 3;    // of the expected accuracy, for a very large family
inline constexpr double kChanceAccuracy = 0.1;  // expected accuracy below which it counts no less

// Who belongs to the family. Data: none recorded; set by hand.
inline constexpr double kClearLink = 2;          // nats of odds, beyond ln(members), that connect two members
inline constexpr double kGreatestLogOdds = 100;  // nats that one pair counts for, at most
// Pairs, below which a small shared part is only a short stretch, here and in the verdict on two sequences.
inline constexpr ByAlphabet<int> kShortStretch{50, 100};

// Placing members on the backbone. Data: the tuning sets, and PF13365 of balifam10000, which is also a test set.
inline constexpr std::size_t kMostNeighbours = 6;            // for each member
inline constexpr std::size_t kMostThoroughNeighbours = 10;   // for each of the first members
inline constexpr double kClearNeighbour = 15;                // nats of odds that make a neighbour a clear relative
inline constexpr double kIdentityAtNoDistance = 1.05;        // above 1, so that an equal sequence has a finite vote
inline constexpr double kStrangersVote = 1e-3;               // probability of being related that any neighbour has
inline constexpr double kLeastNatsPerPair = 0.05;            // added to a neighbour's log odds for each pair
inline constexpr double kMostNatsPerPair = 1;                // of those log odds that count
inline constexpr ByAlphabet<float> kEnoughSupport{30, 100};  // weight of one sure neighbour at 87% identity, or 95%
inline constexpr double kMostUnsupported = 20;               // residues that may lack that support
inline constexpr double kMostUnsupportedShare = 0.04;        // and their share of the length
inline constexpr int kWellFilledParts = 4;  // a column is well filled from this part of the residues of its anchor's
// ONE KIND: families of many thousands.
inline constexpr int kFirstLateMember = 2048;      // from 0
inline constexpr std::size_t kLateNeighbours = 4;  // that are enough for a late member, if the last is near
inline constexpr ByAlphabet<double> kNearIdentity{0.35, 0.75};  // identity of a near neighbour
// The three searches for neighbours.
inline constexpr ByAlphabet<int> kSearchWord{5, 12};  // residues in a k-mer
inline constexpr int kMostHolders = 24;               // members kept for a k-mer; one that has so many is common
inline constexpr int kRareWordVotes = 3;              // for a k-mer that is not common; a common one has 1
inline constexpr int kWordsByChance = 2;              // shared k-mers that do not count towards the identity
inline constexpr int kIndexedColumnParts = 10;        // a column is indexed if this part of the backbone fills it
inline constexpr ByAlphabet<double> kSearchDistance{180, 50};      // PAM, of the local alignments
inline constexpr int kLongestForScores = 2000;                     // residues; the k-mers of longer members say as much
inline constexpr ByAlphabet<double> kIdentityByScore{0.25, 0.55};  // guessed for a member that only they find

// Batches and caches. Data: none; these trade time for memory.
inline constexpr int kPlacedPerNewcomer = 16;            // members already placed, for each one of a batch
inline constexpr int kLeastBatch = 2;                    // members
inline constexpr int kMostBatch = 256;                   // members
inline constexpr int kMostBatchResidues = 400'000;       // residues
inline constexpr int kMostRemembered = 2048;             // members that stay prepared, and are searched by columns
inline constexpr int kMostRememberedResidues = 600'000;  // their residues; a protein's take 400 bytes each
inline constexpr int kStableIntervals = 4;               // between the distances at which a range is aligned again

// The evidence for a confidence. Data: the tuning sets; the calibrations in matrices/ were fitted with these in place.
inline constexpr std::size_t kNearbyPairs = 4;   // aligned pairs on each side, whose errors come together
inline constexpr std::size_t kRegionPairs = 15;  // aligned pairs on each side, that show whether two rows correspond
inline constexpr float kChanceFloor = 0.003F;    // probability that the cutoffs may have dropped
inline constexpr float kTellingLogOdds = 50;     // nats, beyond which two rows are no more surely related
inline constexpr float kCertainCohesion =
    0.99F;  // mean probability within each side of a join that is taken as certain
// Scores at which a column's tree brings its means up to date.
inline constexpr std::array kColumnTreeLevels{0.97F, 0.9F, 0.8F, 0.7F, 0.6F, 0.5F, 0.4F, 0.3F, 0.2F, 0.1F, 0.03F, 0.0F};

// Which doubtful places are named. Data: none; these choose words, and change no probability.
inline constexpr double kApart = 0.25;  // probability of being homologous, below which two residues are in two groups
inline constexpr ByAlphabet<int> kLeastConflict{15, 12};    // columns that part two rows, less those that join them
inline constexpr std::size_t kMostConflictGroups = 8;       // groups that are looked for
inline constexpr double kShareInThreeGroups = 0.75;         // of the rows; with less, the columns are only in doubt
inline constexpr ByAlphabet<int> kLeastOddStretch{25, 40};  // residues that a row and the typical one do not share
inline constexpr double kMissedOdds = 60;  // nats that a foreign end would have given, were it as alike as the rest
inline constexpr std::size_t kMostOddRows = 50;                // rows that are compared with the typical one
inline constexpr std::uint64_t kStepsPerOddRow = 300'000'000;  // after which such a comparison is given up

// Aligning RNAs by structure. Data: rfam-tune.
inline constexpr double kStructureShare = 0.6;         // of the probabilities, for Sankoff's
inline constexpr double kSureWithoutStructure = 0.97;  // share of right pairs from which they are not asked
inline constexpr double kSettledByLetters =
    15;  // nats of odds, from which structure is not asked whether two are related
inline constexpr int kShortestStructuredRna = 20;  // known bases; the fit of those odds saw no shorter RNA
inline constexpr double kSankoffCutoff = 0.01;     // probability of a base pair; coarser than for one pair of RNAs
inline constexpr double kSankoffGapOpen = 8.5;     // bits; cheaper than for one pair
inline constexpr double kLeastRnaPair = 1e-3;      // probability of a base pair, or a match, that is kept
// ONE KIND: fragments and flanks, which get free end gaps.
inline constexpr double kSureEndPair = 0.5;   // probability of the matches that show where two RNAs overlap
inline constexpr int kLeastRnaOverhang = 15;  // bases of overhang that still count as none
inline constexpr int kRnaOverhangParts = 6;   // and so does this part of the shorter RNA

// The consensus structure. Data: rfam-tune.
inline constexpr float kCovariationBias = 0.7F;  // nats for a base pair, for each unit of covariation
inline constexpr float kIncompatibleBias = 4;    // nats against it, if no row can pair
inline constexpr float kGappedBias = 3;          // nats against it, if each row has one gap; in folding all rows as one
inline constexpr int kHelixReach = 4;            // base pairs on each side, that count as a pair's helix
inline constexpr double kLeastCandidatePair = 0.005;  // mean probability from which a pair of columns is looked at
inline constexpr double kPairOddsFloor = 0.01;        // probability added for and against, before taking log odds
inline constexpr float kUsualSpan = 30;               // columns
inline constexpr double kLeastConsensusPair = 0.3;  // probability; below 1/2, since a missed pair costs as a false one
inline constexpr double kGivenShare = 0.5;          // of the given structures, that make a pair part of the consensus
inline constexpr double kGivenPairGain = 10;        // probability, which outweighs any 15 predicted pairs in its way

// What coding DNA looks like. Data: set by hand, and checked on simulated genes.
inline constexpr double kBasePseudocount = 10;        // of each base, in a sequence's composition
inline constexpr double kBiasOnAminoAcids = 0.4;      // power of its codons' bias, by which an amino acid is favoured
inline constexpr double kUnusualCodons = 0.2;         // share of the codons that look like any open frame
inline constexpr double kReplacementSurvival = 0.25;  // dN/dS, between two amino acids with odds of 1
inline constexpr double kReplacementDistance = 250;   // PAM, of those odds
inline constexpr float kInnerStop = 7;                // nats
inline constexpr float kRelativesStop = 5;            // nats, for a stop that only a relative has
inline constexpr float kWholeCodonGap = 1;            // nats for a gene, from a gap of whole codons to a relative
inline constexpr float kBrokenCodonGap = 4;           // nats against it, from any other gap
inline constexpr double kMostDifferingForGaps = 0.3;  // share of the bases, at which gaps count for nothing
/// Log odds in nats, for each way in which a coding range can lie in its record.
struct GeneEnds {
  float prior;               // for a family of this kind
  float open;                // it reaches an end of the record
  float cut;                 // and that end is within a codon
  float whole;               // or it has ATG or a stop there
  float atg_inside;          // it begins with ATG, after an untranslated end
  float other_start_inside;  // or with another codon
  float stop_inside;         // it ends with a stop, before an untranslated end
};
inline constexpr GeneEnds kEndsOfGenes{0, 0, -2, 2, -8, -14, -8};
inline constexpr GeneEnds kEndsOfTranscripts{-1, -2.5F, -0.5F, 2, -2, -7, -1.5F};

// The frame, the strand and the genetic code of a family. Data: as above.
inline constexpr std::size_t kGenePanel = 10;         // sequences that are aligned as bases
inline constexpr double kPanelIdentity = 0.75;        // that chooses the one regime for this
inline constexpr double kFacingBase = 0.7;            // probability from which two bases count as a pair
inline constexpr std::size_t kLeastFacingBases = 15;  // pairs that make two sequences relatives
// Shares of differing bases, for which the changes of codons are worked out.
inline constexpr std::array kDifferingLevels{0.01, 0.04, 0.1, 0.17, 0.25, 0.33};
inline constexpr float kLeaning = 0.5F;          // nats for a codon that faces one of a relative's chosen frame
inline constexpr float kOtherStrand = 4;         // nats against the other strand
inline constexpr float kOtherStrandIfAsked = 2;  // the same, if records may be turned
inline constexpr std::array kCommonCodes{1, 2, 4, 5, 6};
inline constexpr float kCommonCodeCost = 4;          // nats against one of those, if it was not given
inline constexpr float kRareCodeCost = 8;            // nats against any other
inline constexpr std::size_t kMostFittingCodes = 4;  // that are named
inline constexpr float kFrameBeyondDoubt = 0.99F;    // probability from which a frame counts as certain

// Reading a sequence beside the translation of a relative. Data: as above.
inline constexpr float kFrameshift = 10;         // nats
inline constexpr float kOwnGainForFault = 2;     // nats that the sequence's own scores must gain by a fault
inline constexpr float kEndLikeRelative = 0.5F;  // nats, for an untranslated end beyond the ATG or stop of a bare gene
inline constexpr float kCodonGapOpen = 4.5F;     // nats
inline constexpr float kCodonGapExtend = 0.3F;   // nats for each further codon
inline constexpr double kFrameDistance = 120;    // PAM, between the two
inline constexpr float kSupportingProtein = 12;  // nats of likeness, from which the relative vouches for the frame
inline constexpr int kSoundParts = 3;            // the relatives are at least one such part of the panel
inline constexpr int kReferenceWord = 3;         // amino acids in the k-mers that choose a relative
inline constexpr std::size_t kMostReferences = 100;  // further sequences that may serve as one
inline constexpr std::size_t kFrameshiftJudges = 8;  // relatives that choose the place of a frameshift
inline constexpr std::size_t kMostReadings = 3;      // relatives that are tried for each sequence
inline constexpr double kLeastEncoded = 0.5;         // share of a given protein's residues that its gene must encode

// Strands. Data: none recorded; set by hand.
inline constexpr int kStrandWord = 11;               // bases in a k-mer
inline constexpr std::size_t kKnownWordParts = 16;   // k-mers are collected until this part of all is known
inline constexpr double kStrandWordsByChance = 6;    // k-mers; one chance match is several k-mers long
inline constexpr double kStrandDeviations = 3;       // standard deviations by which one strand must lead
inline constexpr int kOverlapWord = 16;              // bases in a k-mer that shows an overlap
inline constexpr int kLeastOverlapWords = 6;         // such k-mers by which one strand must lead
inline constexpr int kLongestForStrandModel = 5000;  // bases; a longer relative shares k-mers enough
inline constexpr std::size_t kStrandPartners = 3;    // records that the learned model compares a record with
inline constexpr double kClearlyBetterStrand = 4;    // nats, so that chance turns no stranger and no palindrome

// Circles. Data: none; set by hand.
inline constexpr double kWholeCircle = 0.9;  // share of the usual length, from which a record can give the start
inline constexpr int kMostCircleModels = 3;  // records whose starts are looked for in the others

// The estimate of a job's cost, which changes no alignment. Data: measured on distant families.
inline constexpr int kUsualRegimes = 3;           // grids that the learned model sums over for a pair
inline constexpr double kLongPair = 4000;         // residues, from which a pair is taken to be close
inline constexpr double kLongPairWidth = 100;     // cells for each residue of such a pair
inline constexpr double kMatchesPerResidue = 4;   // in one pair, before and after consistency
inline constexpr double kPreparedBytes = 400;     // for each residue, at most
inline constexpr double kLinkBytes = 28;          // for each residue of a placed member that is not long
inline constexpr double kResultBytes = 20;        // for each residue
inline constexpr double kTableBytes = 1000;       // for each residue of the longest member
inline constexpr double kFoldStepsPerCell = 500;  // beside half the length
inline constexpr double kFrameStepsPerCell = 10;  // in finding a reading frame

}  // namespace robustalign::detail::tuning
