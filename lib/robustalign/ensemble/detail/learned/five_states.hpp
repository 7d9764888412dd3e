#pragma once

#include <robustalign/ensemble/detail/tuning.hpp>
#include <robustalign/sequence/alignment.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/residue_range.hpp>
#include <robustalign/support/detail/wide.hpp>

#include <array>
#include <cstdint>

// The learned model's alignments under one regime. An alignment weighs the product of
//
//   start[i] start[j]                at its first pair, and end[i] end[j] at its last
//   odds(i, j)                       at each pair
//   after[i] after[j] before[i'] before[j'] run(a) run(b) touch
//                                    where residues are skipped between the pairs (i, j) and (i', j')
//
// A run of k skipped residues weighs short_open * (their short_skip) + long_open * long_skip^k, and an empty one 1.
// `touch` counts only if both runs have residues. Where both are long, they are an unrelated stretch, and long_turn
// takes the place of one long_open and of touch. Nothing here tells a from b.
namespace robustalign::detail {

/// The numbers that the network gives each residue for the odds of its pairs.
inline constexpr int kFeatures = 32;

/// The parameters for one kind of sequence pair: one evolutionary distance, and one rate of gaps.
struct Regime {
  /// The length of a row of `odds`: more than any alphabet has codes.
  static constexpr int kStride = 32;
  /// The sum over the features is cut to this many nats either way, which keeps floats in range.
  static constexpr float kLargestProduct = 15;

  double log_prior = 0;
  float short_open = 0;
  float short_skip = 0;
  float long_open = 0;
  float long_skip = 0;
  float touch = 0;
  float long_turn = 0;
  /// The weights of an overhang: none; a short one, of geometric length; one of any length.
  float no_overhang = 0;
  float short_overhang = 0;
  float any_overhang = 0;
  float overhang_ratio = 0;
  /// A residue's odds are divided by this power of the excess that its own surroundings would give it by chance.
  float composition_power = 0;
  /// [code * kStride + code]
  std::vector<float> odds;
  std::vector<float> log_odds;
  /// The factor of each feature's product in a pair's log odds; empty if the regime has no use for the network.
  std::vector<float> gains;
  /// The share of identical pairs that `odds` expects.
  float identity = 0;

  /// With the weight of every path raised to this power, but for the terms of the Sides.
  Regime raised(float power) const;
  /// The weight of all ways to skip residues between two pairs, where no residue has terms of its own.
  float any_gap() const {
    const float short_run = short_open * short_skip / (1 - short_skip);
    const float long_lengths = long_skip / (1 - long_skip);
    const float long_run = long_open * long_lengths;
    return 2 * (short_run + long_run) + touch * short_run * (short_run + 2 * long_run) +
           long_run * long_turn * long_lengths;
  }
};

struct ResidueTerms {
  /// Multiplies the odds of each pair that the residue is in. The others are as defined at the top.
  float factor = 1;
  float after = 1;
  float before = 1;
  float short_skip = 0;
  float start = 0;
  float end = 0;
};

/// One sequence under one regime.
struct Side {
  std::vector<ResidueTerms> terms;
  /// [residue * kFeatures + k], with zeros up to a whole block of multiply_add(); or empty.
  std::vector<float> features;

  /// The same residues in reverse order. Each keeps its features, so the network need not run again.
  Side reversed() const;
  Side part(ResidueRange range) const;
  /// With each term raised to this power. The features' share of that is in Regime::raised().
  Side raised(float power) const;
};

/// Two sequences under one regime. Neither is empty.
struct FiveStates {
  const Regime& regime;
  const Codes& codes_a;
  const Codes& codes_b;
  const Side& a;
  const Side& b;
  /// Empty, or at [i * n + j] further log odds of each pair, which are added to the sum over the features.
  std::span<const float> further;

  int m() const { return static_cast<int>(codes_a.size()); }
  int n() const { return static_cast<int>(codes_b.size()); }
  double odds(ResiduePair pair) const;
  /// The definition above, for an alignment that has a pair.
  double log_weight(const Alignment& alignment) const;
};

/// The paths that reach a pair of residues, by their last move. Between two pairs they go down before they go right.
struct FiveSums {
  Wide match;
  Wide short_down;
  Wide long_down;
  Wide short_right;
  Wide long_right;

  Wide down() const { return short_down + long_down; }
  Wide gaps() const { return down() + short_right + long_right; }
};

/// The plain recurrence. Fills the n sums of residue i, from those of the residue before, and returns the weight of the
/// alignments that end in this row. If `reversed`, both sequences are read and counted from their ends.
Wide fill_five_row(const FiveStates& problem, bool reversed, int i, const FiveSums* above, FiveSums* row);

struct RegimeRequest {
  double min_probability = 0;
  /// Whether to fill matched_a and matched_b.
  bool positions = false;
  /// The limit on memory for the list of pairs.
  std::uint64_t bytes = ~std::uint64_t{0};
  /// ln Z of the heaviest regime that the pairs will be mixed with, scaled by the ratio of the two priors.
  double rival_log_z = -HUGE_VAL;
  /// Only ln Z, in half the time. Underflow is then not checked, and can make ln Z too high.
  bool rough_z_only = false;

  /// The least probability to list. Beside a heavier rival, fewer pairs can reach the minimum; but the pairs that
  /// choose the next regime are always listed.
  double threshold(double log_z) const {
    return std::min(tuning::kTellingPair, min_probability * std::exp(std::clamp(rival_log_z - log_z, 0.0, 50.0)));
  }
};

/// The posterior under one regime, given that the alignment has a pair.
struct RegimePosterior {
  double log_z = 0;
  /// The sum of all pairs' probabilities.
  double expected_pairs = 0;
  std::vector<WeightedPair> pairs;
  /// For each residue, the sum over all of its pairs.
  std::vector<double> matched_a;
  std::vector<double> matched_b;
};

RegimePosterior plain_regime_posterior(const FiveStates& problem, const RegimeRequest& request);

enum class Precision { floats, doubles };
/// In vector code, with one scale for each row. Nothing if that may have lost part of the answer.
std::optional<RegimePosterior> scaled_regime_posterior(const FiveStates& problem, const RegimeRequest& request,
                                                       Precision precision);

}  // namespace robustalign::detail
