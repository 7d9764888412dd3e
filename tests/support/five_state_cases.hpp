#pragma once

#include <robustalign/ensemble/detail/learned/learned_weights.hpp>

namespace robustalign::testing {

/// Owns the parts of a problem.
struct FiveStateCase {
  /// With random weights, large enough that every kind of move counts; every other seed has features, and every
  /// fourth has further log odds too.
  FiveStateCase(int seed, int m, int n);
  FiveStateCase(const detail::LearnedWeights& model, std::size_t regime_index, const std::string& letters_a,
                const std::string& letters_b);

  detail::FiveStates problem() const { return {regime, a, b, side_a, side_b, further}; }

  detail::Regime regime;
  detail::Codes a;
  detail::Codes b;
  detail::Side side_a;
  detail::Side side_b;
  std::vector<float> further;
};

/// The product at the head of five_states.hpp. It shares nothing with the engine but the numbers.
double weight_by_definition(const detail::FiveStates& problem, const Alignment& alignment);

}  // namespace robustalign::testing
