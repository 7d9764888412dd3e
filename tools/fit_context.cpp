// Fits the context model of the multiple aligner, and prints matrices/context.dat.
//
//   fit_context DATA_FOLDER [HELD_OUT]
//
// It raises the probability of reference alignments under the whole ensemble: the gradient for a
// pair of residues is 1 if the reference has it, less its match probability. With HELD_OUT = n,
// every n-th family is kept out of the fit, and the accuracy on those is reported.
#include <robustalign/ensemble/detail/forward_backward.hpp>
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/msa/detail/context.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/detail/strings.hpp>

#include "families.hpp"

#include <fmt/core.h>

namespace robustalign::tools {
namespace {

using detail::ContextModel;
using detail::Random;

constexpr int kSteps = 10'000;
constexpr int kPairsPerHalfStep = 12;
constexpr double kRate = 0.004;
constexpr double kDecay = 0.2;
constexpr double kExtendedShare = 0.6;
constexpr Pam kDrift{40};

struct Example {
  Sequence a;
  Sequence b;
  detail::Grid grid;
  Alignment reference;
  /// Of the table that the model adds to.
  double distance;
};

Example draw_example(std::span<const MultipleAlignment> families, Random& random) {
  const MultipleAlignment& family = families[random.below(families.size())];
  const std::size_t x = random.below(family.size());
  MultipleAlignment rows{family[x], family[(x + 1 + random.below(family.size() - 1)) % family.size()]};
  if (random.uniform() < kExtendedShare) rows = with_extensions(std::move(rows), families, random);
  const Sequence a = without_gaps(rows[0]);
  const Sequence b = without_gaps(rows[1]);
  return {a, b, detail::make_grid(a, b, Alphabet::protein, Mode::free_ends, {}), reference_pairs(rows, a, b),
          170 + 110 * random.uniform()};
}

std::vector<WeightedPair> probabilities(const ContextModel& model, const Example& example,
                                        std::span<const ContextModel::Outputs> a,
                                        std::span<const ContextModel::Outputs> b) {
  static const ScoringFamily base{RateModel::builtin("gonnet"), {GapOpen{19}, GapExtend{1}}};
  detail::Weights weights(base.at(Pam{example.distance}), Beta(Temperature{1}));
  model.correct(weights);
  weights.features = ContextModel::features(a, b);
  return detail::posterior_of(example.grid, weights, {0.001, false}).pairs;
}

/// The network sees each sequence after some random evolution, so that it cannot learn it by heart.
detail::Codes drifted(detail::Codes codes, Random& random) {
  static const std::vector<double> transitions = RateModel::builtin("gonnet").transitions(kDrift);
  for (detail::Code& code : codes) {
    if (code >= 20) continue;
    const double* const chances = &transitions[20 * code];
    double roll = random.uniform();
    for (code = 0; code < 19 && (roll -= chances[code]) > 0;) ++code;
  }
  return codes;
}

/// One sequence's way through the network, and back.
struct Side {
  Side(const ContextModel& model, detail::Codes letters) : codes(std::move(letters)), pull(codes.size()) {
    for (int position = 0; position < std::ssize(codes); ++position)
      outputs.push_back(model.outputs(hidden.emplace_back(model.hidden(codes, position))));
  }

  void add_pull(int position, float amount, const ContextModel::Outputs& partner) {
    pull[position][0] += amount;
    for (int k = 1; k < ContextModel::kOutputs; ++k) pull[position][k] += amount * partner[k];
  }

  void add_gradient(const ContextModel& model, ContextModel& gradient) const {
    for (int position = 0; position < std::ssize(codes); ++position) {
      ContextModel::Hidden back{};
      for (int k = 0; k < ContextModel::kOutputs; ++k) {
        for (int unit = 0; unit < ContextModel::kHidden; ++unit) {
          gradient.to_outputs[k][unit] += pull[position][k] * hidden[position][unit];
          back[unit] += hidden[position][unit] > 0 ? pull[position][k] * model.to_outputs[k][unit] : 0;
        }
      }
      for (int place = 0; place < ContextModel::kWindow; ++place) {
        ContextModel::Hidden& terms =
            gradient.to_hidden[place][ContextModel::letter_at(codes, position + place - ContextModel::kReach)];
        for (int unit = 0; unit < ContextModel::kHidden; ++unit) terms[unit] += back[unit];
      }
    }
  }

  detail::Codes codes;
  std::vector<ContextModel::Hidden> hidden;
  std::vector<ContextModel::Outputs> outputs;
  std::vector<ContextModel::Outputs> pull;
};

void add_gradient(const ContextModel& model, const Example& example, Random& random, ContextModel& gradient) {
  Side a(model, drifted(example.grid.a, random));
  Side b(model, drifted(example.grid.b, random));
  const float scale = 1 / std::sqrt(static_cast<float>(example.reference.size() + 20));
  const auto pull = [&](int i, int j, float amount) {
    a.add_pull(i, scale * amount, b.outputs[j]);
    b.add_pull(j, scale * amount, a.outputs[i]);
    const detail::Code of_a = example.grid.a[i];
    const detail::Code of_b = example.grid.b[j];
    if (std::max(of_a, of_b) >= 20) return;
    gradient.correction[of_a][of_b] += scale * amount;
    gradient.correction[of_b][of_a] += scale * amount;
  };
  for (const ResiduePair pair : example.reference) pull(pair.i, pair.j, 1);
  for (const WeightedPair& pair : probabilities(model, example, a.outputs, b.outputs)) {
    // A reference leaves lower-case residues open, and says nothing of a pair of two such.
    if (detail::is_lower(example.a.residues[pair.i]) && detail::is_lower(example.b.residues[pair.j])) continue;
    pull(pair.i, pair.j, -static_cast<float>(pair.weight));
  }
  a.add_gradient(model, gradient);
  b.add_gradient(model, gradient);
}

std::vector<float*> numbers_of(ContextModel& model) {
  std::vector<float*> numbers;
  model.for_each_number([&](float& number) { numbers.push_back(&number); });
  return numbers;
}

/// Adam (Kingma and Ba 2015), with weight decay and a rate that falls to 0.
ContextModel fit(std::span<const MultipleAlignment> families) {
  ContextModel model;
  Random start(1, 0);
  model.for_each_number([&](float& number) { number = static_cast<float>(0.2 * (start.uniform() - 0.5)); });
  model.correction = {};
  const std::vector<float*> numbers = numbers_of(model);
  std::vector<double> means(numbers.size());
  std::vector<double> squares(numbers.size());
  for (int step = 1; step <= kSteps; ++step) {
    std::vector<ContextModel> halves(2);
    detail::parallel_for(halves.size(), 0, [&](std::size_t half) {
      Random random(step, half);
      for (int k = 0; k < kPairsPerHalfStep; ++k)
        add_gradient(model, draw_example(families, random), random, halves[half]);
    });
    const std::array gradients{numbers_of(halves[0]), numbers_of(halves[1])};
    const double rate = kRate * std::min(step / 50.0, 1 - (step - 1.0) / kSteps);
    for (std::size_t k = 0; k < numbers.size(); ++k) {
      const double gradient = *gradients[0][k] + *gradients[1][k];
      means[k] += 0.1 * (gradient - means[k]);
      squares[k] += std::max(0.01, 1.0 / step) * (gradient * gradient - squares[k]);
      *numbers[k] += static_cast<float>(rate * (means[k] / (std::sqrt(squares[k]) + 1e-6) - kDecay * *numbers[k]));
    }
  }
  return model;
}

/// The share of reference pairs in the alignments of greatest expected accuracy.
double pairwise_accuracy(const ContextModel& model, std::span<const MultipleAlignment> families) {
  constexpr int kExamples = 3000;
  Random random(0, 0);
  double sum = 0;
  for (int k = 0; k < kExamples; ++k) {
    const Example example = draw_example(families, random);
    const Alignment found = expected_accuracy_alignment(
        probabilities(model, example, model.outputs(example.grid.a), model.outputs(example.grid.b)));
    sum += static_cast<double>(common_pairs(found, example.reference)) /
           static_cast<double>(std::max<std::size_t>(example.reference.size(), 1));
  }
  return sum / kExamples;
}

}  // namespace
}  // namespace robustalign::tools

int main(int count, char** values) try {
  using namespace robustalign;
  if (count < 2) throw std::invalid_argument("usage: fit_context DATA_FOLDER [HELD_OUT]");
  const std::size_t every = count > 2 ? std::stoul(values[2]) : 0;
  std::vector<MultipleAlignment> fitted;
  std::vector<MultipleAlignment> held_out;
  for (MultipleAlignment& family : tools::tuning_families(values[1])) {
    (every > 0 && (fitted.size() + held_out.size()) % every == 0 ? held_out : fitted).push_back(std::move(family));
  }
  detail::ContextModel model = tools::fit(fitted);
  for (const auto& [name, families] : {std::pair("fitted", &fitted), std::pair("held-out", &held_out)}) {
    if (families->empty()) continue;
    fmt::print(stderr, "pairwise accuracy on {} families: {:.4f} without the model, {:.4f} with it\n", name,
               tools::pairwise_accuracy({}, *families), tools::pairwise_accuracy(model, *families));
  }
  fmt::print("# Written by tools/fit_context.cpp; see README.md\n");
  int written = 0;
  model.for_each_number([&](float number) { fmt::print("{:.3f}{}", number, ++written % 16 == 0 ? '\n' : ' '); });
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
