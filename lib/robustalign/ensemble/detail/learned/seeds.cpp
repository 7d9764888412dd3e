#include <robustalign/ensemble/detail/learned/seeds.hpp>

#include <robustalign/sequence/detail/words.hpp>
#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

struct Seed {
  float nats;
  ResiduePair middle;
};

class SeedExtender {
 public:
  explicit SeedExtender(const FiveStates& problem)
      : problem_(problem), of_a_(log_factors(problem.a)), of_b_(log_factors(problem.b)) {}

  /// The greatest sum of log odds along the diagonal, from `pair` on in steps of 1 or -1; and its number of pairs.
  std::pair<float, int> extension(ResiduePair pair, int step) const {
    const int room = step > 0 ? std::min(problem_.m() - pair.i, problem_.n() - pair.j) : std::min(pair.i, pair.j) + 1;
    std::pair<float, int> best;
    float sum = 0;
    for (int k = 0; k < room && sum > best.first - tuning::kSeedDrop; ++k) {
      const int i = pair.i + k * step;
      const int j = pair.j + k * step;
      sum +=
          problem_.regime.log_odds[problem_.codes_a[i] * Regime::kStride + problem_.codes_b[j]] + of_a_[i] + of_b_[j];
      if (sum > best.first) best = {sum, k + 1};
    }
    return best;
  }

 private:
  static std::vector<float> log_factors(const Side& side) {
    std::vector<float> logs(side.terms.size());
    std::ranges::transform(side.terms, logs.begin(), [](const ResidueTerms& terms) { return std::log(terms.factor); });
    return logs;
  }

  const FiveStates& problem_;
  std::vector<float> of_a_;
  std::vector<float> of_b_;
};

std::vector<Seed> seeds_of(const FiveStates& problem) {
  std::vector<std::vector<int>> starts_in_b(std::size_t{1} << (2 * tuning::kSeedWord));
  for_each_word(problem.codes_b, Alphabet::nucleotide, tuning::kSeedWord,
                [&](Word word, int j) { starts_in_b[word].push_back(j); });
  const SeedExtender extender(problem);
  // By diagonal: the residue of a up to which an extension has gone.
  std::vector<int> reached(problem.m() + problem.n());
  std::vector<Seed> seeds;
  for_each_word(problem.codes_a, Alphabet::nucleotide, tuning::kSeedWord, [&](Word word, int i) {
    heed_cancellation();
    for (const int j : starts_in_b[word]) {
      int& end = reached[i - j + problem.n()];
      if (i < end) continue;
      const auto [ahead, after] = extender.extension({i, j}, 1);
      const auto [behind, before] = extender.extension({i - 1, j - 1}, -1);
      end = i + std::max(after, tuning::kSeedWord);
      const int shift = (after - before) / 2;
      if (ahead + behind > tuning::kLeastSeed) seeds.push_back({ahead + behind, {i + shift, j + shift}});
    }
  });
  return seeds;
}

/// The residues around one, of which any may begin or end an alignment at no cost.
std::pair<Codes, Side> surroundings(const Codes& codes, const Side& side, int middle) {
  const ResidueRange range{std::max(0, middle - tuning::kSeedSquare / 2),
                           std::min(static_cast<int>(codes.size()), middle + tuning::kSeedSquare / 2)};
  Side part = side.part(range);
  for (ResidueTerms& terms : part.terms) terms.start = terms.end = 1;
  return {Codes(codes.begin() + range.first, codes.begin() + range.end), std::move(part)};
}

}  // namespace

bool has_promising_seed(const FiveStates& problem) {
  const double cells = 1.0 * problem.m() * problem.n();
  std::vector<Seed> seeds = seeds_of(problem);
  std::ranges::stable_sort(seeds, std::greater{}, &Seed::nats);
  seeds.resize(std::min(seeds.size(), tuning::kFewestSeeds + static_cast<std::size_t>(cells / tuning::kCellsPerSeed)));
  return std::ranges::any_of(seeds, [&](const Seed& seed) {
    const auto [codes_a, a] = surroundings(problem.codes_a, problem.a, seed.middle.i);
    const auto [codes_b, b] = surroundings(problem.codes_b, problem.b, seed.middle.j);
    const RegimePosterior square =
        scaled_regime_posterior({problem.regime, codes_a, codes_b, a, b}, {.rough_z_only = true}, Precision::floats)
            .value();
    return square.log_z > std::log(cells) + tuning::kSeedBeyondChance;
  });
}

}  // namespace robustalign::detail
