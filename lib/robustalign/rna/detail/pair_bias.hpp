#pragma once

#include <robustalign/rna/fold.hpp>

namespace robustalign::detail {

/// A factor for each base pair i < j, by which the weight of a structure that holds it is multiplied.
class PairBias {
 public:
  explicit PairBias(std::size_t length) : length_(length), factors_(length * length, 1.0F) {}

  float& operator()(int i, int j) { return factors_[i * length_ + j]; }
  float operator()(int i, int j) const { return factors_[i * length_ + j]; }

 private:
  std::size_t length_;
  std::vector<float> factors_;
};

/// Throws LimitError, so that it can come before the room for a bias is taken.
void require_room_to_fold(std::size_t length, double min_probability, bool biased, const Limits& limits);

/// The free energy includes the bias. With no bias, and no `given` structure, it is fold().
Folding biased_fold(const Sequence& rna, const EnergyModel& energies, const GivenStructure* given,
                    std::optional<PairBias> bias, double min_probability, const Limits& limits);

}  // namespace robustalign::detail
