// Each predictor is a mixture of experts, weighted by Bayes's rule on the residues read so far. A fixed share of
// the weight returns to the prior at each residue, so that a region can begin and end (Herbster and Warmuth 1998).
#include <robustalign/ensemble/detail/learned/composition.hpp>

#include <robustalign/ensemble/detail/tuning.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace robustalign::detail {
namespace {

using tuning::kCopiedShare;
using tuning::kLongestUnit;
using tuning::kReturnedShare;

constexpr int kMostResidues = residue_count(Alphabet::protein);

/// Predicts the frequencies of the recent residues at the same place of a period. A period of 1 counts all residues.
class CountingExpert {
 public:
  CountingExpert(tuning::CompositionWindow window, int period) : window_(window), period_(period) {}

  /// Adds weight * (the counts' part of the prediction), and returns the weight that is left to the background.
  float add_prediction(float weight, std::span<float> expected) const {
    const Place& place = places_[next_];
    const float share = weight / (place.total + window_.pseudocounts);
    for (std::size_t code = 0; code < expected.size(); ++code) expected[code] += share * place.counts[code];
    return share * window_.pseudocounts;
  }

  /// Returns the probability that it gave the residue, whose background frequency is `frequency`.
  float read(Code code, float frequency) {
    Place& place = places_[next_];
    const float chance = (place.counts[code] + window_.pseudocounts * frequency) / (place.total + window_.pseudocounts);
    const float kept = 1 - 1 / window_.memory;
    for (float& count : place.counts) count *= kept;
    place.counts[code] += 1;
    place.total = place.total * kept + 1;
    return chance;
  }

  /// A gap in a repeat shifts its phase, and the counts would take many periods to follow. So this keeps a probability
  /// for each shift, by Bayes's rule, and moves to the likeliest once its own is lost. It goes before read().
  /// For time, it does so only for a while after the expert last had some weight in the mixture.
  void follow_phase(Code code, float frequency, float weight) {
    watch_ = weight > tuning::kWatchedWeight ? tuning::kWatchedBases : std::max(0, watch_ - 1);
    if (watch_ == 0) return;
    const std::span<float> shifts = std::span(shifts_).first(period_);
    const float pseudocount = window_.pseudocounts * frequency;
    float sum = 0;
    // All places have about the same total, which therefore cancels.
    for (int shift = 0, place = next_; shift < period_; ++shift, place = after(place))
      sum += shifts[shift] *= places_[place].counts[code] + pseudocount;
    const float scale = (1 - tuning::kPhaseShift) / sum;
    const float even = 1 / static_cast<float>(period_);
    for (float& shift : shifts) shift = shift * scale + tuning::kPhaseShift * even;
    if (shifts[0] > tuning::kLostPhase * even) return;
    const auto likeliest = std::ranges::max_element(shifts);
    pending_shift_ = static_cast<int>(likeliest - shifts.begin());
    std::rotate(shifts.begin(), likeliest, shifts.end());
  }

  void advance() {
    for (int steps = std::exchange(pending_shift_, 0); steps >= 0; --steps) next_ = after(next_);
  }

 private:
  struct Place {
    std::array<float, kMostResidues> counts{};
    float total = 0;
  };

  int after(int place) const { return place + 1 == period_ ? 0 : place + 1; }

  tuning::CompositionWindow window_;
  int period_;
  int next_ = 0;
  std::array<Place, kLongestUnit> places_{};
  /// By number of places: the probability that the true place lies so far past `next_`.
  std::array<float, kLongestUnit> shifts_{1};
  int pending_shift_ = 0;
  /// For how many more bases the phase is followed.
  int watch_ = 0;
};

class CompositionPredictor {
 public:
  explicit CompositionPredictor(std::span<const float> background) : background_(background) {
    priors_.fill(tuning::kRepeatPrior / kLongestUnit);
    priors_[0] = tuning::kBackgroundPrior;
    for (const tuning::CompositionWindow window : {tuning::kLongWindow, tuning::kShortWindow}) {
      counters_.emplace_back(window, 1);
      priors_[counters_.size()] = window.prior;
    }
    for (int period = 2; period <= kLongestUnit; ++period) {
      counters_.emplace_back(tuning::kPeriodWindow, period);
      priors_[counters_.size()] = tuning::kPeriodWindow.prior / (kLongestUnit - 1);
    }
    weights_ = priors_;
    recent_.fill(kMostResidues);
  }

  /// Adds half of its prediction of the next residue.
  void add_prediction(float* expected) const {
    float of_background = weights_[0];
    for (std::size_t k = 0; k < counters_.size(); ++k) {
      const float weight = weights_[1 + k];
      of_background += weight < tuning::kLeastExpertWeight
                           ? weight
                           : 2 * counters_[k].add_prediction(weight / 2, {expected, background_.size()});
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
    if (code < background_.size()) reweigh(code);
    for (CountingExpert& expert : counters_) expert.advance();
    std::shift_right(recent_.begin(), recent_.end(), 1);
    recent_[0] = code;
  }

 private:
  /// The experts: the background, those that count, and one for each length of unit, which predicts a copy.
  static constexpr int kFirstCopier = 3 + (kLongestUnit - 1);

  /// weight[k] <- (1 - kReturnedShare) * weight[k] p[k] / (the sum of weight * p) + kReturnedShare * prior[k],
  /// where p[k] is the probability that expert k gave the residue.
  void reweigh(Code code) {
    const float frequency = background_[code];
    weights_[0] *= frequency;
    for (std::size_t k = 0; k < counters_.size(); ++k) {
      // In proteins the network has learnt to discount periods, so only bases follow the phase.
      if (background_.size() < kMostResidues) counters_[k].follow_phase(code, frequency, weights_[1 + k]);
      weights_[1 + k] *= counters_[k].read(code, frequency);
    }
    for (int back = 0; back < kLongestUnit; ++back) {
      const float copied = recent_[back] < background_.size() ? kCopiedShare : 0;
      weights_[kFirstCopier + back] *= (recent_[back] == code ? copied : 0) + (1 - copied) * frequency;
    }
    const float scale = (1 - kReturnedShare) / std::accumulate(weights_.begin(), weights_.end(), 0.0F);
    for (std::size_t k = 0; k < weights_.size(); ++k) weights_[k] = weights_[k] * scale + kReturnedShare * priors_[k];
  }

  std::span<const float> background_;
  std::vector<CountingExpert> counters_;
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
