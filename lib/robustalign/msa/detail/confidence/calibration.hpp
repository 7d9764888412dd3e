#pragma once

#include <array>
#include <span>
#include <string_view>

namespace robustalign::detail {

/// Each is of the order of 1. Those that a use does not need are 0.
using CalibrationTerms = std::array<float, 26>;

/// Turns evidence into a probability, such as the terms of a join into that of two residues being homologous. It is a
/// network with one hidden layer, which tools/fit/calibration_fit.cpp fits:
///
///   log odds = bias + straight . terms + output . max(0, hidden_bias + hidden terms)
///
/// Each term is first cut to the range that the fit saw, since a network says nothing of a family far larger than
/// those.
struct Calibration {
  static constexpr std::size_t kTerms = std::tuple_size_v<CalibrationTerms>;
  static constexpr std::size_t kUnits = 32;
  static constexpr std::size_t kWeights = (kTerms + 2) * kUnits + kTerms + 1;
  /// The weights, and then the ranges.
  static constexpr std::size_t kNumbers = kWeights + 2 * kTerms;

  /// The numbers are in the order of the members.
  explicit Calibration(std::span<const double> numbers);
  /// From a file of matrices/.
  static Calibration fitted(std::string_view file);

  float log_odds(const CalibrationTerms& terms) const;
  /// Above 0.
  float probability(const CalibrationTerms& terms) const;

  /// By term and unit.
  std::array<std::array<float, kUnits>, kTerms> hidden{};
  std::array<float, kUnits> hidden_bias{};
  std::array<float, kUnits> output{};
  CalibrationTerms straight{};
  float bias = 0;
  CalibrationTerms least{};
  CalibrationTerms most{};
};

}  // namespace robustalign::detail
