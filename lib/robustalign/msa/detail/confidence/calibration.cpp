#include <robustalign/msa/detail/confidence/calibration.hpp>

#include <robustalign/model/detail/builtin_data.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {

Calibration::Calibration(std::span<const double> numbers) {
  auto read = [next = numbers.begin()](std::span<float> values) mutable {
    for (float& value : values) value = static_cast<float>(*next++);
  };
  for (std::array<float, kUnits>& of_term : hidden) read(of_term);
  read(hidden_bias);
  read(output);
  read(straight);
  read({&bias, 1});
  read(least);
  read(most);
}

Calibration Calibration::fitted(std::string_view file) {
  return Calibration(builtin_numbers(file, kNumbers));
}

float Calibration::log_odds(const CalibrationTerms& terms) const {
  std::array<float, kUnits> units = hidden_bias;
  float sum = bias;
  for (std::size_t term = 0; term < kTerms; ++term) {
    const float value = std::clamp(terms[term], least[term], most[term]);
    sum += straight[term] * value;
    for (std::size_t unit = 0; unit < kUnits; ++unit) units[unit] += hidden[term][unit] * value;
  }
  for (std::size_t unit = 0; unit < kUnits; ++unit) sum += output[unit] * std::max(0.0F, units[unit]);
  return sum;
}

float Calibration::probability(const CalibrationTerms& terms) const {
  constexpr float kLeastLogOdds = -12;  // a confidence of just 0 stands for a residue with no partner
  return 1 / (1 + std::exp(-std::max(log_odds(terms), kLeastLogOdds)));
}

}  // namespace robustalign::detail
