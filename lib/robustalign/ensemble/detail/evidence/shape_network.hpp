#pragma once

#include <robustalign/ensemble/detail/evidence/shape.hpp>
#include <robustalign/ensemble/detail/weight_reader.hpp>

namespace robustalign::detail {

/// What the surroundings of each residue in space say about how it aligns. tools/fit/shape_network.py is its twin, and
/// fits it. With i a residue, k one of its contacts, and s+ for max(s, 0):
///
///   state[i]   = of_letter[its letter] + own inputs * of_inputs
///   message    = (state[i]+ * of_own + state[k]+ * of_other + inputs of the contact * of_contact)+     in each round
///   state[i]  += the weighted mean of its messages * of_messages
///   state     += convolution(state+)
///   outputs    = (state * mix)+ * last
class ShapeNetwork {
 public:
  static constexpr int kChannels = 48;

  /// `outputs` numbers for each residue, in rows of `stride`, which is whole blocks of multiply_add().
  ShapeNetwork(WeightReader& reader, int letters, int outputs, int stride);

  /// [residue * stride + k]
  std::vector<float> outputs(std::span<const int> letters, const Shape& shape) const;

 private:
  static constexpr int kRounds = 3;
  static constexpr int kWidth = 5;

  /// Each matrix has a row for each of its inputs, and the convolution has a matrix for each place.
  struct Round {
    std::vector<float> of_own;
    std::vector<float> of_other;
    std::vector<float> of_contact;
    std::vector<float> of_messages;
    std::vector<float> convolution;
    std::vector<float> bias;
  };
  static void hear_contacts(const Round& round, const ShapeInputs& inputs, int length, std::vector<float>& state);
  static void hear_neighbours(const Round& round, int length, std::vector<float>& state);

  std::vector<float> of_letter_;
  std::vector<float> of_inputs_;
  std::array<Round, kRounds> rounds_;
  std::vector<float> mix_;
  std::vector<float> last_;
};

}  // namespace robustalign::detail
