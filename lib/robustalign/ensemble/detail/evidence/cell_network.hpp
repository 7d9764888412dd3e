#pragma once

#include <robustalign/ensemble/detail/weight_reader.hpp>
#include <robustalign/sequence/alignment.hpp>

#include <functional>

namespace robustalign::detail {

/// Some numbers for each pair of residues.
struct CellInputs {
  int m = 0;
  int n = 0;
  int count = 0;
  /// Writes input k of the pair (i, j) to inputs[k * stride + j], for all k and j.
  std::function<void(int i, float* inputs, int stride)> write_row;
};

/// Writes two inputs for row i: the listed match probabilities, and their square roots.
void write_probabilities(std::span<const WeightedPair> pairs, int i, float* inputs, int stride);

/// Turns the inputs of a pair of residues into log odds. tools/fit/cell_network.py is its twin, and fits it.
///
///   log odds = last . max(first * inputs + bias, 0)
class CellNetwork {
 public:
  static constexpr int kHidden = 24;

  CellNetwork(WeightReader& reader, int inputs);

  /// [i * n + j], in nats.
  std::vector<float> log_odds(const CellInputs& cells) const;

 private:
  /// [hidden * inputs + input]
  std::vector<float> first_;
  std::vector<float> bias_;
  std::vector<float> last_;
};

}  // namespace robustalign::detail
