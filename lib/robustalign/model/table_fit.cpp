#include <robustalign/model/rate_model.hpp>

#include <robustalign/model/detail/implied_scale.hpp>
#include <robustalign/model/detail/linear_algebra.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign {

TableFit fit_rate_model(const ScoreMatrix& table) {
  const auto no_model = [&](std::string_view reason) {
    return InputError(fmt::format("no rate model is near the table {}: {}", detail::quote(table.name()), reason));
  };
  const int size = detail::residue_count(table.alphabet());
  const std::string_view residues = table.letters().substr(0, size);
  std::vector<double> scores;
  for (const char a : residues) {
    for (const char b : residues) scores.push_back(table.score(a, b));
  }
  const std::optional<detail::ImpliedScale> implied = detail::implied_scale(scores, size);
  if (!implied) throw no_model("no positive frequencies make its scores log odds, perhaps because of rounding");
  const std::vector<double>& frequencies = implied->frequencies;
  const auto balance = [&](int a, int b) { return std::sqrt(frequencies[a] * frequencies[b]); };

  // S(a, b) = sqrt(f_a f_b) odds(a, b) is symmetric and similar to P = exp(tQ). So its logarithm comes from its
  // eigenvalues, and log(S)(a, b) / sqrt(f_a f_b) is t times the exchangeability.
  std::vector<double> symmetric(scores.size());
  for (int k = 0; k < size * size; ++k) {
    symmetric[k] = std::exp(scores[k] / implied->units_per_nat) * balance(k / size, k % size);
  }
  const detail::Spectrum spectrum = detail::decompose_symmetric(symmetric, size);
  if (spectrum.values.front() <= 0) throw no_model("its transition matrix has no real logarithm");
  std::vector<double> logs(size);
  std::ranges::transform(spectrum.values, logs.begin(), [](double value) { return std::log(value); });
  const std::vector<double> generator = spectrum.with_values(logs);

  std::vector<double> exchangeabilities;
  int repaired = 0;
  double substitutions = 0;  // per site, over the table's distance
  for (int a = 1; a < size; ++a) {
    for (int b = 0; b < a; ++b) {
      const double exchange = generator[a * size + b] / balance(a, b);
      repaired += exchange < 0 ? 1 : 0;
      exchangeabilities.push_back(std::max(exchange, 0.0));
      substitutions += 2 * frequencies[a] * frequencies[b] * exchangeabilities.back();
    }
  }
  const RateModel model(table.name(), exchangeabilities, frequencies);
  double substitutions_per_pam = 0;
  for (int a = 0; a < size; ++a) substitutions_per_pam -= frequencies[a] * model.rates()[a * size + a];
  const Pam distance{substitutions / substitutions_per_pam};

  const ScoreMatrix back = model.scores(distance);
  double largest_change = 0;
  for (int k = 0; k < size * size; ++k) {
    const double score = back.score(residues[k / size], residues[k % size]) / kDecibansPerNat * implied->units_per_nat;
    largest_change = std::max(largest_change, std::abs(score - scores[k]));
  }
  constexpr double kNear = 0.5;  // nats: a little more than one unit of a matrix in half bits
  if (largest_change > kNear * implied->units_per_nat) {
    throw no_model(
        fmt::format("repairing its {} negative rates would move a score by {:.2g}", repaired, largest_change));
  }
  return {model, distance, implied->units_per_nat, repaired, largest_change};
}

}  // namespace robustalign
