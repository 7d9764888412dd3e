#include "five_state_cases.hpp"

#include <robustalign/ensemble/detail/learned/composition.hpp>
#include <robustalign/ensemble/detail/matrix_product.hpp>
#include <robustalign/support/detail/random.hpp>

#include <cmath>

namespace robustalign::testing {

FiveStateCase::FiveStateCase(int seed, int m, int n) {
  detail::Random random(seed, 5);
  const auto between = [&](double low, double high) {
    return static_cast<float>(low + (high - low) * random.uniform());
  };
  regime = {0, between(0.1, 0.6), 0, between(0.02, 0.2), between(0.7, 1), between(0.2, 2), between(0.05, 1)};
  regime.odds.resize(4UL * detail::Regime::kStride);
  for (float& odds : regime.odds) odds = std::exp(between(-2, 1));
  regime.gains.resize(seed % 2 == 0 ? 0 : detail::kFeatures);
  for (float& gain : regime.gains) gain = between(-1, 1);
  for (const auto& [length, codes, side] : {std::tuple(m, &a, &side_a), std::tuple(n, &b, &side_b)}) {
    for (int k = 0; k < length; ++k) {
      codes->push_back(random.below(4));
      side->terms.push_back({between(0.5, 1.5), between(0.3, 2), between(0.3, 2), between(0.2, 0.9), between(0.01, 0.5),
                             between(0.01, 0.5)});
    }
    side->features.resize(detail::whole_blocks(length, detail::kBlockRows) * regime.gains.size());
    for (float& feature : side->features) feature = between(-0.7, 0.7);
  }
  further.resize(seed % 4 == 3 ? m * n : 0);
  for (float& log_odds : further) log_odds = between(-2, 1);
}

FiveStateCase::FiveStateCase(const detail::LearnedWeights& model, std::size_t regime_index,
                             const std::string& letters_a, const std::string& letters_b)
    : regime(model.regimes[regime_index]),
      a(detail::encode({"", letters_a}, model.alphabet)),
      b(detail::encode({"", letters_b}, model.alphabet)) {
  const auto side_of = [&](const detail::Codes& codes) {
    return model.side(regime_index, codes, detail::expected_composition(codes, model.background),
                      regime.gains.empty() ? std::vector<float>() : model.network.value().outputs(codes));
  };
  side_a = side_of(a);
  side_b = side_of(b);
}

double weight_by_definition(const detail::FiveStates& problem, const Alignment& alignment) {
  const detail::Regime& regime = problem.regime;
  const std::vector<detail::ResidueTerms>& a = problem.a.terms;
  const std::vector<detail::ResidueTerms>& b = problem.b.terms;
  const auto run = [&](const std::vector<detail::ResidueTerms>& terms, int from, int to) {
    double as_short = regime.short_open;
    for (int k = from + 1; k < to; ++k) as_short *= terms[k].short_skip;
    return to == from + 1 ? 1 : as_short + regime.long_open * std::pow(regime.long_skip, to - from - 1);
  };
  double weight = a[alignment.front().i].start * b[alignment.front().j].start * a[alignment.back().i].end *
                  b[alignment.back().j].end;
  for (std::size_t k = 0; k < alignment.size(); ++k) {
    const auto [i, j] = alignment[k];
    double sum = problem.further.empty() ? 0 : problem.further[i * b.size() + j];
    for (std::size_t f = 0; f < regime.gains.size(); ++f)
      sum += regime.gains[f] * problem.a.features[i * detail::kFeatures + f] *
             problem.b.features[j * detail::kFeatures + f];
    weight *= regime.odds[problem.codes_a[i] * detail::Regime::kStride + problem.codes_b[j]] * a[i].factor *
              b[j].factor * std::exp(sum);
    if (k == 0 || alignment[k - 1] == ResiduePair{i - 1, j - 1}) continue;
    const auto [x, y] = alignment[k - 1];
    weight *= a[x].after * b[y].after * a[i].before * b[j].before * run(a, x, i) * run(b, y, j);
    if (i == x + 1 || j == y + 1) continue;
    const double both_long = regime.long_open * std::pow(regime.long_skip, i - x - 1 + j - y - 1);
    weight *=
        regime.touch + both_long * (regime.long_turn - regime.long_open * regime.touch) / (run(a, x, i) * run(b, y, j));
  }
  return weight;
}

}  // namespace robustalign::testing
