#include <robustalign/msa/detail/coding/codon_model.hpp>

#include <robustalign/model/rate_model.hpp>
#include <robustalign/msa/detail/tuning.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace robustalign::detail {
namespace {

using ByBase = std::array<double, 4>;
using ByCodon = std::array<double, kCodons>;
using ByCodons = std::array<ByCodon, kCodons>;

std::array<Code, 3> bases_in(int codon) {
  return {static_cast<Code>(codon / 16), static_cast<Code>(codon / 4 % 4), static_cast<Code>(codon % 4)};
}

ByCodon products_of(const ByBase& weights) {
  ByCodon products{};
  for (int codon = 0; codon < kCodons; ++codon)
    products[codon] = weights[codon / 16] * weights[codon / 4 % 4] * weights[codon % 4];
  return products;
}

void normalise(std::span<double> weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
}

const RateModel& protein_model() {
  static const RateModel model = RateModel::builtin("gonnet");
  return model;
}

Code amino_acid(char letter) {
  return code_of(letter, Alphabet::protein).value();
}

/// From each codon to each other, after mutation under K80 with a kappa of 2, and then selection. `kept` falls from 1
/// to 0 with the time, and is 1 less four times the chance of one transversion.
ByCodons after_selection(double kept, const ByCodons& survival) {
  const double of_transitions = std::pow(kept, 1.5) / 2;
  // By the exclusive or of the two bases.
  const ByCodon by_change =
      products_of({(1 + kept) / 4 + of_transitions, (1 - kept) / 4, (1 + kept) / 4 - of_transitions, (1 - kept) / 4});
  ByCodons chances{};
  for (int from = 0; from < kCodons; ++from) {
    for (int to = 0; to < kCodons; ++to) chances[from][to] = by_change[from ^ to] * survival[from][to];
    normalise(chances[from]);
  }
  return chances;
}

/// The same, at the time when this share of the bases differs.
ByCodons when_differing(double differing, const ByCodons& survival) {
  ByCodon shares{};
  for (int change = 0; change < kCodons; ++change)
    shares[change] = 1 - static_cast<double>(std::ranges::count(bases_in(change), 0)) / 3;
  constexpr int kHalvings = 10;
  double kept = 0.5;
  for (int halving = 2; halving <= kHalvings; ++halving) {
    const ByCodons chances = after_selection(kept, survival);
    double found = 0;
    for (int from = 0; from < kCodons; ++from) {
      for (int to = 0; to < kCodons; ++to) found += chances[from][to] * shares[from ^ to] / kCodons;
    }
    kept += std::ldexp(found > differing ? 1.0 : -1.0, -halving);
  }
  return after_selection(kept, survival);
}

}  // namespace

std::vector<int> codons_of(const Codes& bases) {
  std::vector<int> codons;
  for (std::size_t k = 0; k + 3 <= bases.size(); ++k) {
    const bool is_plain = std::max({bases[k], bases[k + 1], bases[k + 2]}) < 4;
    codons.push_back(is_plain ? 16 * bases[k] + 4 * bases[k + 1] + bases[k + 2] : kNoCodon);
  }
  return codons;
}

CodonModel::CodonModel(int genetic_code) : code_(genetic_code) {
  for (int codon = 0; codon < kCodons; ++codon) letters_[codon] = code_.translate(bases_in(codon));
}

// A bias for some bases decides among synonyms, and to a lesser degree among amino acids. It is found by iterative
// scaling, so that the codons have the composition of the sequence.
std::array<float, kCodons> CodonModel::usage(const Codes& bases) const {
  ByBase composition{};
  for (Code base = 0; base < 4; ++base)
    composition[base] = tuning::kBasePseudocount + static_cast<double>(std::ranges::count(bases, base));
  normalise(composition);
  constexpr int kRounds = 8;
  ByBase bias{1, 1, 1, 1};
  ByCodon chances{};
  for (int round = 0; round < kRounds; ++round) {
    const ByCodon weights = products_of(bias);
    std::array<double, code_count(Alphabet::protein)> of_synonyms{};
    for (int codon = 0; codon < kCodons; ++codon) of_synonyms[amino_acid(letters_[codon])] += weights[codon];
    for (int codon = 0; codon < kCodons; ++codon) {
      const Code own = amino_acid(letters_[codon]);
      const double mean_weight = of_synonyms[own] / static_cast<double>(std::ranges::count(letters_, letters_[codon]));
      chances[codon] = is_stop(codon) ? 0
                                      : protein_model().frequencies()[own] * weights[codon] / of_synonyms[own] *
                                            std::pow(mean_weight, tuning::kBiasOnAminoAcids);
    }
    normalise(chances);
    ByBase found{};
    for (int codon = 0; codon < kCodons; ++codon) {
      for (const Code base : bases_in(codon)) found[base] += chances[codon] / 3;
    }
    for (int base = 0; base < 4; ++base) bias[base] *= composition[base] / found[base];
  }
  const ByCodon background = products_of(composition);
  double open = 0;
  for (int codon = 0; codon < kCodons; ++codon) open += is_stop(codon) ? 0 : background[codon];
  std::array<float, kCodons> scores{};
  for (int codon = 0; codon < kCodons; ++codon) {
    const double odds = std::lerp(chances[codon] / background[codon], 1 / open, tuning::kUnusualCodons);
    scores[codon] = is_stop(codon) ? 0 : static_cast<float>(std::log(odds));
  }
  return scores;
}

CodonModel::Changes CodonModel::changes(double differing) const {
  static const ScoreMatrix likeness = protein_model().scores(Pam{tuning::kReplacementDistance});
  ByCodons always{};
  ByCodons survival{};
  for (int from = 0; from < kCodons; ++from) {
    always[from].fill(1);
    for (int to = 0; to < kCodons; ++to) {
      const double score =
          likeness.scores()[amino_acid(letters_[from]) * code_count(Alphabet::protein) + amino_acid(letters_[to])];
      survival[from][to] = letters_[from] == letters_[to]
                               ? 1
                               : std::min(1.0, tuning::kReplacementSurvival * std::exp(score / kDecibansPerNat));
    }
  }
  const ByCodons selected = when_differing(differing, survival);
  const ByCodons neutral = when_differing(differing, always);
  Changes scores{};
  for (int from = 0; from < kCodons; ++from) {
    for (int to = 0; to < kCodons; ++to) {
      const double odds = std::lerp(selected[from][to] / neutral[from][to], 1.0, tuning::kUnusualCodons);
      scores[from][to] = static_cast<float>(std::log(odds));
    }
  }
  return scores;
}

}  // namespace robustalign::detail
