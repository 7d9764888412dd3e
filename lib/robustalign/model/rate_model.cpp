#include <robustalign/model/rate_model.hpp>

#include <robustalign/model/detail/checks.hpp>
#include <robustalign/model/detail/linear_algebra.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace robustalign {

struct RateModel::Data {
  std::string name;
  int size = 0;
  std::vector<double> frequencies;
  std::vector<double> rates;
  /// Of sqrt(f_a) Q(a, b) / sqrt(f_b), which is symmetric.
  detail::Spectrum spectrum;

  void set_rates(std::span<const double> exchangeabilities);
  void rescale_to_pam();
  std::vector<double> odds(double t) const;
  std::vector<double> odds_by_series(double t, double fastest) const;
};

void RateModel::Data::set_rates(std::span<const double> exchangeabilities) {
  const double largest = std::ranges::max(exchangeabilities);
  rates.assign(frequencies.size() * frequencies.size(), 0);
  std::vector<double> symmetric(rates.size());
  auto next = exchangeabilities.begin();
  for (int a = 1; a < size; ++a) {
    for (int b = 0; b < a; ++b) {
      const double exchange = largest > 0 ? *next++ / largest : 0;
      rates[a * size + a] -= rates[a * size + b] = exchange * frequencies[b];
      rates[b * size + b] -= rates[b * size + a] = exchange * frequencies[a];
      symmetric[a * size + b] = symmetric[b * size + a] = exchange * std::sqrt(frequencies[a] * frequencies[b]);
    }
  }
  for (int a = 0; a < size; ++a) symmetric[a * size + a] = rates[a * size + a];
  spectrum = detail::decompose_symmetric(symmetric, size);
  spectrum.values.back() = 0;
  if (!(spectrum.values[size - 2] < 1e-10 * spectrum.values[0])) {
    throw InputError("the rates make no model: some residues can never change into the others");
  }
}

void RateModel::Data::rescale_to_pam() {
  // The share of sites that differ is d(t) = sum over k of w_k (1 - exp(value_k t)), with w_k = sum over a of
  // f_a V(a, k)^2. It rises and is concave, so Newton's method from 0 climbs to d = 0.01 and never overshoots.
  double time = 0;
  for (int iteration = 0; iteration < 100; ++iteration) {
    double differing = 0;
    double slope = 0;
    for (int k = 0; k < size; ++k) {
      double weight = 0;
      for (int a = 0; a < size; ++a) weight += frequencies[a] * std::pow(spectrum.vectors[a * size + k], 2);
      differing -= weight * std::expm1(spectrum.values[k] * time);
      slope -= weight * spectrum.values[k] * std::exp(spectrum.values[k] * time);
    }
    const double change = (0.01 - differing) / slope;
    time += change;
    if (std::abs(change) <= 1e-15 * time) break;
  }
  if (!std::isfinite(time)) throw InputError("the frequencies make no model: 1% of sites can never differ");
  for (double& rate : rates) rate *= time;
  for (double& value : spectrum.values) value *= time;
}

/// P_t(a, b) / f_b = [V exp(t values) V^T](a, b) / sqrt(f_a f_b), exactly symmetric.
std::vector<double> RateModel::Data::odds(double t) const {
  detail::check(Pam{t});
  const double fastest = -std::ranges::min(rates);
  if (fastest * t < 0.25) return odds_by_series(t, fastest);
  std::vector<double> decay(size);
  std::ranges::transform(spectrum.values, decay.begin(), [&](double value) { return std::exp(value * t); });
  std::vector<double> odds = spectrum.with_values(decay);
  for (int a = 0; a < size; ++a) {
    for (int b = 0; b < size; ++b) {
      odds[a * size + b] = std::max(odds[a * size + b] / std::sqrt(frequencies[a] * frequencies[b]), 1e-300);
    }
  }
  return odds;
}

/// At short distances the spectrum's rounding would swamp the rarest changes. This series for
/// exp(t (Q + fastest I)) has no negative term, so every entry keeps its relative precision.
std::vector<double> RateModel::Data::odds_by_series(double t, double fastest) const {
  std::vector<double> term(rates.size());
  for (int a = 0; a < size; ++a) term[a * size + a] = std::exp(-fastest * t);
  std::vector<double> sum = term;
  for (int power = 1; power <= 20; ++power) {
    std::vector<double> next(rates.size());
    for (int a = 0; a < size; ++a) {
      for (int via = 0; via < size; ++via) {
        const double reached = term[a * size + via] * t / power;
        for (int b = 0; b < size; ++b)
          next[a * size + b] += reached * (rates[via * size + b] + (via == b ? fastest : 0));
      }
    }
    term = std::move(next);
    std::ranges::transform(sum, term, sum.begin(), std::plus{});
  }
  for (int a = 0; a < size; ++a) {
    for (int b = 0; b <= a; ++b) {
      sum[b * size + a] = sum[a * size + b] = std::max(sum[a * size + b] / frequencies[b], 1e-300);
    }
  }
  return sum;
}

RateModel::RateModel(std::string name, std::span<const double> exchangeabilities, std::span<const double> frequencies) {
  const std::size_t size = frequencies.size();
  if ((size != 4 && size != 20) || exchangeabilities.size() != size * (size - 1) / 2) {
    throw InputError("a model needs 190 rates and 20 frequencies, or 6 rates and 4 frequencies");
  }
  if (!std::ranges::all_of(exchangeabilities, [](double rate) { return rate >= 0 && std::isfinite(rate); })) {
    throw InputError("a model's rates must not be negative");
  }
  const double total = std::accumulate(frequencies.begin(), frequencies.end(), 0.0);
  if (!(std::ranges::min(frequencies) >= 1e-9 && std::abs(total - 1) < 0.02)) {
    throw InputError(fmt::format("a model's frequencies must be above 0 and sum to 1; these sum to {:g}", total));
  }
  auto data = std::make_shared<Data>();
  data->name = std::move(name);
  data->size = static_cast<int>(size);
  for (const double frequency : frequencies) data->frequencies.push_back(frequency / total);
  data->set_rates(exchangeabilities);
  data->rescale_to_pam();
  data_ = std::move(data);
}

const std::string& RateModel::name() const {
  return data_->name;
}

Alphabet RateModel::alphabet() const {
  return data_->size == 4 ? Alphabet::nucleotide : Alphabet::protein;
}

std::span<const double> RateModel::frequencies() const {
  return data_->frequencies;
}

std::span<const double> RateModel::rates() const {
  return data_->rates;
}

std::vector<double> RateModel::transitions(Pam distance) const {
  std::vector<double> matrix = data_->odds(distance.value);
  for (std::size_t k = 0; k < matrix.size(); ++k) matrix[k] *= data_->frequencies[k % data_->size];
  return matrix;
}

ScoreMatrix RateModel::scores(Pam distance) const {
  std::vector<double> scores = data_->odds(distance.value);
  for (double& score : scores) score = kDecibansPerNat * std::log(score);
  return {fmt::format("{} at PAM {:g}", name(), distance.value),
          alphabet(),
          detail::letters(alphabet()).substr(0, data_->size),
          scores,
          kDecibansPerNat,
          frequencies()};
}

double RateModel::expected_identity(Pam distance) const {
  const std::vector<double> matrix = transitions(distance);
  double identity = 0;
  for (int a = 0; a < data_->size; ++a) identity += data_->frequencies[a] * matrix[a * data_->size + a];
  return identity;
}

double RateModel::relative_entropy(Pam distance) const {
  const std::vector<double> odds = data_->odds(distance.value);
  double bits = 0;
  for (std::size_t k = 0; k < odds.size(); ++k) {
    bits += data_->frequencies[k / data_->size] * data_->frequencies[k % data_->size] * odds[k] * std::log2(odds[k]);
  }
  return bits;
}

}  // namespace robustalign
