#include <robustalign/ensemble/detail/evidence/cell_network.hpp>

#include <robustalign/ensemble/detail/matrix_product.hpp>
#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {

void write_probabilities(std::span<const WeightedPair> pairs, int i, float* inputs, int stride) {
  std::fill_n(inputs, 2 * stride, 0.0F);
  for (auto pair = std::ranges::lower_bound(pairs, i, {}, &WeightedPair::i); pair != pairs.end() && pair->i == i;
       ++pair) {
    inputs[pair->j] = static_cast<float>(pair->weight);
    inputs[stride + pair->j] = std::sqrt(inputs[pair->j]);
  }
}

CellNetwork::CellNetwork(WeightReader& reader, int inputs)
    : first_(reader.take(kHidden * inputs)), bias_(reader.take(kHidden)), last_(reader.take(kHidden)) {}

std::vector<float> CellNetwork::log_odds(const CellInputs& cells) const {
  const int stride = whole_blocks(cells.n, kBlockColumns);
  std::vector<float> inputs(static_cast<std::size_t>(cells.count) * stride);
  std::vector<float> hidden(static_cast<std::size_t>(kHidden) * stride);
  std::vector<float> table(static_cast<std::size_t>(cells.m) * cells.n);
  for (int i = 0; i < cells.m; ++i) {
    heed_cancellation();
    cells.write_row(i, inputs.data(), stride);
    std::ranges::fill(hidden, 0.0F);
    multiply_add({first_.data(), inputs.data(), hidden.data(), kHidden, cells.count, stride});
    float* const row = &table[static_cast<std::size_t>(i) * cells.n];
    for (int k = 0; k < kHidden; ++k) {
      std::transform(row, row + cells.n, &hidden[k * stride], row,
                     [bias = bias_[k], weight = last_[k]](float sum, float x) {
                       const float input = x + bias;
                       return sum + weight * (input + std::abs(input)) / 2;  // max() would not use vector instructions
                     });
    }
  }
  return table;
}

}  // namespace robustalign::detail
