#pragma once

#include <robustalign/ensemble/detail/evidence/cell_network.hpp>
#include <robustalign/ensemble/detail/evidence/shape_network.hpp>
#include <robustalign/ensemble/detail/learned/learned_weights.hpp>

// The fitted numbers with which the learned model uses Evidence. Each is read when it is first needed.
namespace robustalign::detail {

struct ShapeWeights {
  /// The regime of the first sum, which reads each shape alone; and that of the sums after a superposition.
  enum : std::size_t { first, later };
  /// The log odds of being related are a weighted sum of so many terms.
  static constexpr std::size_t kOddsTerms = 9;

  static const ShapeWeights& builtin();

  ShapeNetwork network;
  LearnedWeights model;
  CellNetwork cells;
  /// The weights of the last sum are raised to it, which calibrates its probabilities.
  float last_power;
  std::vector<float> of_odds;
};

struct ProfileWeights {
  static const ProfileWeights& builtin();

  /// [input * Network::kOwn + k], for RelativesProfile::Residue::inputs().
  std::vector<float> of_residue;
  /// It has one regime.
  LearnedWeights model;
  CellNetwork cells;
};

}  // namespace robustalign::detail
