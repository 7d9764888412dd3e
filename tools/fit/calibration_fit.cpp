// Adam with weight decay (Loshchilov and Hutter 2019), on one thread, so that the sums run in one order.
#include "calibration_fit.hpp"

#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace robustalign::tools {
namespace {

constexpr int kInputs = detail::Calibration::kTerms;
constexpr int kUnits = detail::Calibration::kUnits;
constexpr int kBatch = 256;
using Weights = Eigen::VectorXf;

/// The parts of a vector that is in the order of Calibration's members.
struct Layers {
  explicit Layers(Weights& all)
      : hidden(all.data()),
        hidden_bias(hidden.data() + hidden.size()),
        output(hidden_bias.data() + kUnits),
        straight(output.data() + kUnits),
        bias(all[all.size() - 1]) {}

  Eigen::Map<Eigen::Matrix<float, kUnits, kInputs>> hidden;
  Eigen::Map<Eigen::Vector<float, kUnits>> hidden_bias;
  Eigen::Map<Eigen::Vector<float, kUnits>> output;
  Eigen::Map<Eigen::Vector<float, kInputs>> straight;
  float& bias;
};

/// Adds the gradient of one example's weighted cross-entropy.
void add_gradient(const CalibrationExample& example, const Layers& at, Layers& gradient) {
  const Eigen::Map<const Eigen::Vector<float, kInputs>> terms(example.terms.data());
  Eigen::Vector<float, kUnits> units = at.hidden_bias;
  for (int term = 0; term < kInputs; ++term) units += at.hidden.col(term) * terms[term];
  units = units.cwiseMax(0);
  const float log_odds = at.bias + at.straight.dot(terms) + at.output.dot(units);
  const float error = example.weight * (1 / (1 + std::exp(-log_odds)) - example.outcome);
  const Eigen::Vector<float, kUnits> by_unit = (units.array() > 0).select(error * at.output, 0);
  for (int term = 0; term < kInputs; ++term) gradient.hidden.col(term) += by_unit * terms[term];
  gradient.hidden_bias += by_unit;
  gradient.output += error * units;
  gradient.straight += error * terms;
  gradient.bias += error;
}

}  // namespace

std::vector<CalibrationExample> examples_of(
    std::size_t families, const std::function<std::vector<CalibrationExample>(std::size_t)>& of_family) {
  std::vector<std::vector<CalibrationExample>> by_family(families);
  detail::parallel_for(families, 0, [&](std::size_t k) { by_family[k] = of_family(k); });
  std::vector<CalibrationExample> all;
  for (const std::vector<CalibrationExample>& some : by_family) all.insert(all.end(), some.begin(), some.end());
  return all;
}

std::vector<double> fit_calibration(std::vector<CalibrationExample> examples) {
  constexpr std::size_t kPasses = 12;
  constexpr float kGreatestRate = 0.01F;
  constexpr float kDecay = 0.03F;
  if (examples.empty()) throw std::runtime_error("no family gave an example to fit");
  detail::Random random(1, 0);
  Weights weights(detail::Calibration::kWeights);
  for (float& weight : weights) weight = static_cast<float>(0.4 * (random.uniform() - 0.5));
  Weights gradient = Weights::Zero(weights.size());
  Weights mean = gradient;
  Weights square = gradient;
  const Layers at(weights);
  Layers by_weight(gradient);
  const std::size_t steps = 1 + kPasses * examples.size() / kBatch;
  for (std::size_t step = 0, next = 0; step < steps; ++step) {
    gradient.setZero();
    for (int k = 0; k < kBatch; ++k, next = (next + 1) % examples.size()) {
      if (next == 0) random.shuffle(examples);
      add_gradient(examples[next], at, by_weight);
    }
    mean += 0.1F * (gradient - mean);
    square += std::max(0.01F, 1 / static_cast<float>(step + 1)) * (gradient.cwiseAbs2() - square);
    const float rate = kGreatestRate * (1 - static_cast<float>(step) / static_cast<float>(steps));
    weights.array() -= rate * (mean.array() / (square.array().sqrt() + 1e-6F) + kDecay * weights.array());
  }
  std::vector<double> numbers(weights.begin(), weights.end());
  for (const float sign : {1.0F, -1.0F}) {
    for (int term = 0; term < kInputs; ++term) {
      const auto signed_term = [&](const CalibrationExample& example) { return sign * example.terms[term]; };
      numbers.push_back(std::ranges::min_element(examples, {}, signed_term)->terms[term]);
    }
  }
  for (double& number : numbers) number = std::round(1000 * number) / 1000 + 0.0;
  return numbers;
}

}  // namespace robustalign::tools
