#pragma once

#include <robustalign/model/scoring_set.hpp>
#include <robustalign/support/limits.hpp>

#include <optional>
#include <span>
#include <vector>

namespace robustalign {

using Temperature = Quantity<struct TemperatureTag>;

/// An alignment weighs exp(beta * score). At 0 all are equally likely.
struct Beta {
  /// Throws OptionError if it is negative.
  explicit Beta(double inverse_temperature);
  /// 1 / (k T), where k is the score units per nat, so that T = 1 gives a model's own probabilities.
  explicit Beta(Temperature temperature, double units_per_nat = kDecibansPerNat);
  double value;
};

/// How sure the alignment of one residue is.
struct PositionSummary {
  /// The probability that it is matched with nothing.
  double gap = 1;
  /// Over its partners and the gap, in nats.
  double entropy = 0;
};

struct Posterior {
  /// The natural logarithm of the sum of all alignments' weights.
  double log_z = 0;
  /// The posterior probability of each match, in order of the pairs.
  std::vector<WeightedPair> pairs;
  /// For each residue, from all pairs and not only those listed.
  std::vector<PositionSummary> a;
  std::vector<PositionSummary> b;
};

struct PosteriorOptions {
  /// Less likely pairs are not listed.
  double min_probability = 1e-4;
  /// Whether to fill Posterior::a and b.
  bool positions = true;
  Limits limits = {};
};

Posterior match_probabilities(const Sequence& a, const Sequence& b, const Scoring& scoring, Beta beta,
                              const PosteriorOptions& options = {});

/// The alignment with the greatest sum of (probability - threshold) over its pairs. At 0 that is the
/// expected number of right pairs; a higher threshold gives up recall for precision. `pairs` is in order.
Alignment expected_accuracy_alignment(std::span<const WeightedPair> pairs, double threshold = 0);

/// What the two sequences say about their distance, over all of their alignments.
struct DistanceEstimate {
  /// Of the greatest likelihood within the range that was searched.
  double distance = 0;
  /// Where the log likelihood is within 1.92 of that: a 95% interval, cut to the range.
  PamRange interval;
  struct Point {
    double distance;
    /// Against unrelated sequences.
    double log_likelihood;
  };
  /// Evenly spaced in log t, over the part of the range that holds the likelihood.
  std::vector<Point> curve;
};

inline constexpr PamRange kAnyDistance{1, 1000};

DistanceEstimate estimate_distance(const Sequence& a, const Sequence& b, const ScoringFamily& scoring, Beta beta,
                                   PamRange range = kAnyDistance, const Limits& limits = {});

struct ProbabilityBounds {
  double lower = 0;
  double upper = 0;
};

struct IntervalPosterior {
  /// Averaged over log t, with the likelihood as weight; log_z is that at the estimated distance.
  /// It lists the pairs whose upper probability reaches the minimum.
  Posterior average;
  /// For each of those pairs, over the distances that were looked at.
  std::vector<ProbabilityBounds> bounds;
  /// An estimate of how far the true bounds can lie outside these.
  double error = 0;
  DistanceEstimate estimate;
};

IntervalPosterior match_probabilities(const Sequence& a, const Sequence& b, const ScoringFamily& scoring,
                                      PamRange range, Beta beta, const PosteriorOptions& options = {});

/// The bounds are over the whole set, inside its box too. The average is the plain mean over its models and matrices,
/// each in the middle of the box and of kappa; log_z and the estimate are those of the first.
IntervalPosterior probability_bounds(const Sequence& a, const Sequence& b, const ScoringSet& scorings,
                                     Temperature temperature = Temperature{1}, const PosteriorOptions& options = {});

}  // namespace robustalign
