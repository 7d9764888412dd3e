#include <robustalign/msa/detail/backbone/relevance.hpp>

#include <robustalign/msa/detail/tuning.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {

Relevance::Relevance(std::span<const double> accuracy, std::span<const SequenceWeight> weights, double power)
    : weights_(weights), pairs_(all_pairs(static_cast<int>(weights.size()))) {
  for (const double each : accuracy) {
    relevance_.push_back(static_cast<float>(std::pow(std::max(tuning::kChanceAccuracy, each), power)));
    mean_ += relevance_.back() / static_cast<double>(accuracy.size());
  }
}

void Relevance::weigh(std::span<Matches> matches) const {
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    for (Match& match : matches[k]) match.probability *= of(pairs_[k].x, pairs_[k].y);
  }
}

void Relevance::normalise(std::span<Matches> matches, double cutoff) const {
  // more_consistent() divided by `total`. The divisor that is wanted is `most`, the numerator with every P at 1.
  float total = 0;
  for (const SequenceWeight weight : weights_) total += weight.own;
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    const auto [x, y] = pairs_[k];
    float most = (weights_[x].own + weights_[y].own) * of(x, y);
    for (int z = 0; z < std::ssize(weights_); ++z)
      most += z == x || z == y ? 0 : weights_[z].as_third * of(x, z) * of(z, y);
    for (Match& match : matches[k]) match.probability *= total / most;
    std::erase_if(matches[k], [&](Match match) { return match.probability < cutoff; });
  }
}

}  // namespace robustalign::detail
