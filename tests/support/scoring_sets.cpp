#include "scoring_sets.hpp"

#include <cmath>

namespace robustalign::testing {
namespace {

std::vector<std::optional<double>> values_across(const std::optional<Interval>& ends, int steps, bool by_ratio) {
  if (!ends) return {std::nullopt};
  std::vector<std::optional<double>> values;
  for (int k = 0; k <= (ends->low < ends->high ? steps : 0); ++k) {
    const double u = 1.0 * k / steps;
    values.emplace_back(by_ratio ? ends->low * std::pow(ends->high / ends->low, u)
                                 : std::lerp(ends->low, ends->high, u));
  }
  return values;
}

}  // namespace

ScoringSet set_around(const Case& given) {
  std::uint64_t seed = 0;
  for (const char letter : given.command()) seed = 31 * seed + letter;
  detail::Random random(seed, 0);
  ScoringSet set = ScoringSet::of(given.family, given.range);
  const bool protein = given.family.model.alphabet() == Alphabet::protein;
  const std::uint64_t kind = random.below(4);
  if (kind == 0) set.models.push_back(RateModel::builtin(protein ? "lg" : "hky"));
  if (kind == 1) {
    set.matrices = protein ? std::vector{ScoreMatrix::builtin("blosum45"), ScoreMatrix::builtin("pam250")}
                           : std::vector{ScoreMatrix::match_mismatch(5, -4), ScoreMatrix::match_mismatch(1, -1)};
    if (random.uniform() < 0.6) set.models.clear();
  }
  if (kind == 2 && !protein) set.kappa = random.uniform() < 0.5 ? Interval{1, 8} : Interval{2, 4};
  const GapCosts gaps = given.scoring().gaps;
  if (kind == 3 || random.uniform() < 0.3) set.gap_open = Interval{std::floor(gaps.open / 2), std::ceil(gaps.open)};
  if (random.uniform() < 0.3) set.gap_extend = Interval{0.5, 2};
  return set;
}

std::vector<Scoring> scorings_across(const ScoringSet& set, int steps, int gap_steps) {
  std::vector<Scoring> all;
  const auto add = [&](const ScoreMatrix& matrix, GapCosts usual) {
    for (const auto open : values_across(set.gap_open, gap_steps, false)) {
      for (const auto extend : values_across(set.gap_extend, gap_steps, false))
        all.push_back(
            {matrix, {GapOpen{open.value_or(usual.open)}, GapExtend{extend.value_or(usual.extend)}}, set.mode});
    }
  };
  for (const RateModel& given : set.models) {
    for (const auto kappa : values_across(set.kappa, steps / 3, true)) {
      const RateModel model = kappa ? RateModel::hky(*kappa, given.frequencies()) : given;
      for (const auto distance : values_across(Interval{set.range.low, set.range.high}, steps, true))
        add(model.scores(Pam{distance.value()}), GapModel{}.at(Pam{distance.value()}));
    }
  }
  for (const ScoreMatrix& matrix : set.matrices) add(matrix, {GapOpen{11}, GapExtend{1}});
  return all;
}

}  // namespace robustalign::testing
