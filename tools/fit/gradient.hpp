#pragma once

#include <cstdint>

// What the fitting scripts call, through ctypes. The recurrence is that of ensemble/detail/learned/five_states.hpp.
namespace robustalign::tools {

/// The weights that belong to one residue. In a gradient: their expected uses, which is d ln Z / d ln weight.
struct ResidueWeights {
  double after;
  double before;
  double short_open;
  double short_skip;
  double long_open;
  double long_skip;
  double start;
  double end;
};

/// In place of a partner's position.
inline constexpr std::int32_t kAnyPartner = -1;
inline constexpr std::int32_t kNoPartner = -2;

struct GradientProblem {
  std::int32_t m;
  std::int32_t n;
  /// [i * n + j]
  const double* odds;
  const ResidueWeights* a;
  const ResidueWeights* b;
  double touch;
  double long_turn;
  /// Null, or for each residue what every alignment must match it with.
  const std::int32_t* partners_a;
  const std::int32_t* partners_b;
};

/// Shaped as the problem, and overwritten.
struct Gradient {
  double* odds;
  ResidueWeights* a;
  ResidueWeights* b;
  /// Of touch, and then of long_turn.
  double* turns;
};

extern "C" {

/// Returns ln Z of the alignments that have a pair.
double log_z_with_gradient(const GradientProblem* problem, const Gradient* gradient);

/// Writes detail::expected_composition().
void write_composition(const std::uint8_t* codes, std::int32_t length, const float* background, std::int32_t residues,
                       float* expected);
}

}  // namespace robustalign::tools
