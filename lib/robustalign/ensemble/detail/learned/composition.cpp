// Each predictor is a mixture of experts, weighted by Bayes's rule on the residues read so far. A fixed share of
// the weight returns to the prior at each residue, so that a region can begin and end (Herbster and Warmuth 1998).
#include <robustalign/ensemble/detail/learned/composition.hpp>

#include <robustalign/ensemble/detail/tuning.hpp>

#include <algorithm>
#include <array>
#include <numeric>

namespace robustalign::detail {
namespace {

using tuning::kCopiedShare;
using tuning::kLongestUnit;
using tuning::kReturnedShare;

constexpr int kMostResidues = residue_count(Alphabet::protein);

/// Predicts the frequencies of the recent residues.
struct CountingExpert {
  tuning::CompositionWindow window;
  std::array<float, kMostResidues> counts{};
  float total = 0;

  void read(Code code) {
    const float kept = 1 - 1 / window.memory;
    for (float& count : counts) count *= kept;
    counts[code] += 1;
    total = total * kept + 1;
  }
};

class CompositionPredictor {
 public:
  explicit CompositionPredictor(std::span<const float> background) : background_(background) {
    priors_.fill(tuning::kRepeatPrior / kLongestUnit);
    std::ranges::copy(std::array{tuning::kBackgroundPrior, tuning::kLongWindow.prior, tuning::kShortWindow.prior},
                      priors_.begin());
    weights_ = priors_;
    recent_.fill(kMostResidues);
  }

  /// Adds half of its prediction of the next residue.
  void add_prediction(float* expected) const {
    float of_background = weights_[0];
    for (std::size_t k = 0; k < counters_.size(); ++k) {
      const CountingExpert& expert = counters_[k];
      const float share = weights_[1 + k] / (expert.total + expert.window.pseudocounts);
      of_background += share * expert.window.pseudocounts;
      for (std::size_t code = 0; code < background_.size(); ++code) expected[code] += share * expert.counts[code] / 2;
    }
    for (int back = 0; back < kLongestUnit; ++back) {
      const float weight = weights_[kFirstCopier + back];
      const bool known = recent_[back] < background_.size();
      if (known) expected[recent_[back]] += weight * kCopiedShare / 2;
      of_background += weight * (known ? 1 - kCopiedShare : 1);
    }
    for (std::size_t code = 0; code < background_.size(); ++code)
      expected[code] += of_background * background_[code] / 2;
  }

  void read(Code code) {
    if (code < background_.size()) {
      reweigh(code);
      for (CountingExpert& expert : counters_) expert.read(code);
    }
    std::shift_right(recent_.begin(), recent_.end(), 1);
    recent_[0] = code;
  }

 private:
  /// The experts: the background, two that count, and one for each length of unit, which predicts a copy.
  static constexpr int kFirstCopier = 3;

  /// weight[k] <- (1 - kReturnedShare) * weight[k] p[k] / (the sum of weight * p) + kReturnedShare * prior[k],
  /// where p[k] is the probability that expert k gave the residue.
  void reweigh(Code code) {
    const float frequency = background_[code];
    weights_[0] *= frequency;
    for (std::size_t k = 0; k < counters_.size(); ++k) {
      const CountingExpert& expert = counters_[k];
      weights_[1 + k] *=
          (expert.counts[code] + expert.window.pseudocounts * frequency) / (expert.total + expert.window.pseudocounts);
    }
    for (int back = 0; back < kLongestUnit; ++back) {
      const float copied = recent_[back] < background_.size() ? kCopiedShare : 0;
      weights_[kFirstCopier + back] *= (recent_[back] == code ? copied : 0) + (1 - copied) * frequency;
    }
    const float scale = (1 - kReturnedShare) / std::accumulate(weights_.begin(), weights_.end(), 0.0F);
    for (std::size_t k = 0; k < weights_.size(); ++k) weights_[k] = weights_[k] * scale + kReturnedShare * priors_[k];
  }

  std::span<const float> background_;
  std::array<CountingExpert, 2> counters_{{{tuning::kLongWindow}, {tuning::kShortWindow}}};
  /// The last residue first.
  std::array<Code, kLongestUnit> recent_{};
  std::array<float, kFirstCopier + kLongestUnit> priors_{};
  std::array<float, kFirstCopier + kLongestUnit> weights_{};
};

}  // namespace

std::vector<float> expected_composition(const Codes& codes, std::span<const float> background) {
  std::vector<float> expected(codes.size() * background.size());
  for (const bool forward : {true, false}) {
    CompositionPredictor predictor(background);
    for (std::size_t k = 0; k < codes.size(); ++k) {
      const std::size_t position = forward ? k : codes.size() - 1 - k;
      predictor.add_prediction(&expected[position * background.size()]);
      predictor.read(codes[position]);
    }
  }
  return expected;
}

}  // namespace robustalign::detail
