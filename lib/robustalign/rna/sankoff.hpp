#pragma once

#include <robustalign/ensemble/posterior.hpp>
#include <robustalign/rna/fold.hpp>

#include <cstdint>

namespace robustalign {

/// A sequence with the probabilities of its base pairs, i < j.
struct FoldedRna {
  Sequence sequence;
  std::vector<WeightedPair> pairs;
};

/// A base pair of a matched with one of b: `left` holds their first bases and `right` their last.
struct PairMatch {
  ResiduePair left;
  ResiduePair right;

  auto operator<=>(const PairMatch&) const = default;
};

/// A pair match scores
///
///   pair_letters * RIBOSUM(its four letters) + structure * [ln(m P_a) + ln(n P_b)] + pair_bonus
///
/// and any other match scores by the substitution matrix `unpaired`. An alignment weighs exp(beta * score).
struct RnaScoring {
  ScoreMatrix unpaired;
  GapCosts gaps;
  double pair_letters = 0;
  double structure = 1;
  double pair_bonus = 0;
  double beta = 1;
  Mode mode = Mode::global;

  /// RIBOSUM85-60 in bits, with the other numbers fitted.
  static RnaScoring standard();
  /// Hofacker and Stadler's equation 9: no letters, and linear gaps.
  static RnaScoring paper();
};

/// With `cutoff` and `band` both 0, the model is whole.
struct RnaOptions {
  /// A base pair counts if it is this likely, and a pair match if the two multiply to cutoff^1.5.
  double cutoff = 0.0002;
  /// The alignment stays near the matches that are this likely by the letters alone.
  double band = 1e-4;
  Limits limits = kRnaLimits;
};

struct RnaAlignment {
  /// Paired and unpaired matches alike.
  Alignment pairs;
  /// The consensus structure, in order.
  std::vector<PairMatch> structure;
  double score = 0;
};

struct RnaPosterior {
  /// Of all matches, paired or not.
  Posterior matches;
  struct Weighted {
    PairMatch match;
    double probability;
  };
  /// In order.
  std::vector<Weighted> pair_matches;
  /// Of the greatest expected accuracy.
  RnaAlignment alignment;
};

/// All ways to align two RNAs and fold them alike. Copies are cheap, and it may be used from
/// several threads. Throws LimitError if the work would pass the limits.
class RnaEnsemble {
 public:
  RnaEnsemble(const FoldedRna& a, const FoldedRna& b, const RnaScoring& scoring = RnaScoring::standard(),
              const RnaOptions& options = {});

  /// `threshold` is that of expected_accuracy_alignment().
  RnaPosterior posterior(double min_probability = 1e-4, double threshold = 0) const;
  RnaAlignment optimal() const;
  /// Samples [first, first + count) of the series that `seed` names. Many at once cost little more than one.
  std::vector<RnaAlignment> sample(std::uint64_t seed, std::uint64_t first, std::size_t count) const;
  /// As in the posterior.
  double log_z() const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// What the consensus structures of many samples have in common.
struct StructureSurvey {
  std::uint64_t samples = 0;
  /// How many hold every base pair of the pattern.
  std::uint64_t with_pattern = 0;
  /// By shape_of(), most frequent first.
  std::vector<std::pair<std::string, std::uint64_t>> shapes;
};

/// `pattern` holds base pairs of a.
StructureSurvey survey_structures(const RnaEnsemble& ensemble, std::uint64_t samples, std::uint64_t seed,
                                  const Alignment& pattern = {});

/// One character for each column of the alignment's rows: '(' and ')' for a pair match, and '.' for the rest.
std::string consensus_structure(const RnaAlignment& alignment, const GappedRows& rows);

/// The nesting of a structure's stems, such as "[[][][]]" for a cloverleaf.
std::string shape_of(std::span<const PairMatch> structure);

}  // namespace robustalign
