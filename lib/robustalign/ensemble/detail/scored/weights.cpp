#include <robustalign/ensemble/detail/scored/weights.hpp>

#include <robustalign/model/detail/position_table.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

namespace robustalign {

Beta::Beta(double inverse_temperature) : value(inverse_temperature) {
  if (!(value >= 0 && value <= 1e6))
    throw OptionError(fmt::format("beta must lie between 0 and 1e6, such as 0.23, not {}", value));
}

Beta::Beta(Temperature temperature, double units_per_nat) : value(1 / (units_per_nat * temperature.value)) {
  if (!(temperature.value >= 1e-6)) {
    throw OptionError(
        fmt::format("a temperature must be above 0 (at least 1e-6), such as 1, not {}", temperature.value));
  }
}

namespace detail {

Weights::Weights(const Scoring& scoring, Beta beta)
    : by_position(scoring.matrix.positions() != nullptr),
      codes(by_position ? static_cast<int>(scoring.matrix.positions()->columns)
                        : code_count(scoring.matrix.alphabet())),
      open(Wide::exp(-beta.value * scoring.gaps.open)),
      extend(Wide::exp(-beta.value * scoring.gaps.extend)) {
  double largest = std::max(scoring.gaps.open, scoring.gaps.extend);
  constexpr double kMostNats = 90;  // of one move: it must not carry a scaled row out of a double's range
  if (const PositionTable* const table = scoring.matrix.positions()) {
    const auto fill = [&](auto& weights, auto exp) {
      weights.reserve(table->scores.size());
      for (const double score : table->scores) weights.push_back(exp(score == kForbidden ? score : beta.value * score));
    };
    // Where a path may start in any row, the vector code needs each row's starts to have some weight.
    if (beta.value * std::max(largest, table->largest) > kMostNats ||
        (table->forbids && scoring.mode != Mode::global)) {
      fill(match, Wide::exp);
    } else {
      fill(plain_match, [](double nats) { return std::exp(nats); });
    }
    return;
  }
  const std::span<const double> scores = scoring.matrix.scores();
  match.resize(scores.size());
  for (int a = 0; a < codes; ++a) {
    for (int b = 0; b < codes; ++b) {
      const double score = scores[a * codes + b];
      const bool mirrored = b < a && score == scores[b * codes + a];
      match[a * codes + b] = mirrored ? match[b * codes + a] : Wide::exp(beta.value * score);
      largest = std::max(largest, std::abs(score));
    }
  }
  if (beta.value * largest > kMostNats) return;
  plain_match.resize(match.size());
  std::ranges::transform(match, plain_match.begin(), &Wide::value);
}

Weights Weights::of_gaps_alone() const {
  Weights gaps = *this;
  std::ranges::fill(gaps.match, Wide(1));
  std::ranges::fill(gaps.plain_match, 1);
  return gaps;
}

SumOfWeights::SumOfWeights(const Grid& grid, const Weights& weights)
    : grid_(grid),
      weights_(weights),
      opens_{Wide(1), weights.open, weights.open * weights.open},
      extends_(grid.m() + grid.n() + 2, Wide(1)) {
  for (std::size_t k = 1; k < extends_.size(); ++k) extends_[k] = extends_[k - 1] * weights.extend;
}

}  // namespace detail
}  // namespace robustalign
