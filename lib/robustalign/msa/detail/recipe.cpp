#include <robustalign/msa/detail/recipe.hpp>

#include <robustalign/model/detail/checks.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/error.hpp>

#include <cmath>
#include <limits>

namespace robustalign::detail {
namespace {

/// Gonnet 160 to one decimal, with ambiguity letters at 0; or +5/-4.
ScoreMatrix probalign_table(Alphabet alphabet) {
  const ScoreMatrix exact = alphabet == Alphabet::protein ? RateModel::builtin("gonnet").scores(Pam{160})
                                                          : ScoreMatrix::match_mismatch(5, -4);
  const int size = code_count(alphabet);
  std::vector<double> scores(exact.scores().size());
  for (int a = 0; a < residue_count(alphabet); ++a) {
    for (int b = 0; b < residue_count(alphabet); ++b)
      scores[a * size + b] = std::round(10 * exact.scores()[a * size + b]) / 10;
  }
  return {exact.name(),          alphabet,
          exact.letters(),       scores,
          exact.units_per_nat(), std::vector<double>(residue_count(alphabet), 1)};
}

/// What a preset takes for each scoring option that is not given.
struct Defaults {
  std::optional<ScoreMatrix> table;
  double distance;
  double gap_open;
  double gap_extend;
  /// For scores in 10 log10 units; for the preset's own table, in its units.
  double beta;
};

std::vector<ScoreMatrix> tables_for(const MsaOptions& options, const Defaults& defaults, Alphabet alphabet) {
  if (options.matrix) return {*options.matrix};
  if (defaults.table && !options.model && !options.range) return {*defaults.table};
  const RateModel model =
      options.model ? *options.model : RateModel::builtin(alphabet == Alphabet::protein ? "gonnet" : "k80");
  const PamRange range = options.range.value_or(PamRange{defaults.distance, defaults.distance});
  check(range);
  if (range.low == range.high) return {model.scores(Pam{range.low})};
  // The middles of three equal steps in log t.
  std::vector<ScoreMatrix> tables;
  for (const double sixths : {1, 3, 5})
    tables.push_back(model.scores(Pam{range.low * std::pow(range.high / range.low, sixths / 6)}));
  return tables;
}

Defaults defaults_for(MsaPreset preset, Alphabet alphabet) {
  const bool protein = alphabet == Alphabet::protein;
  if (preset == MsaPreset::probalign) {
    return protein ? Defaults{probalign_table(alphabet), 160, 22, 1, 0.2}
                   : Defaults{probalign_table(alphabet), 50, 3, 0.25, 1};
  }
  return protein ? Defaults{std::nullopt, 220, 19, 1, 1 / kDecibansPerNat}
                 : Defaults{std::nullopt, 60, 17, 1.5, 1 / kDecibansPerNat};
}

/// With its model, and the rest as Recipe has it.
Recipe with_model(const MsaOptions& options, Alphabet alphabet) {
  const Defaults defaults = defaults_for(options.preset, alphabet);
  // The defaults keep their meaning under a table in other units.
  const double units = options.matrix ? options.matrix->units_per_nat() / kDecibansPerNat : 1;
  const GapCosts gaps{options.gaps.open.value_or(GapOpen{defaults.gap_open * units}),
                      options.gaps.extend.value_or(GapExtend{defaults.gap_extend * units})};
  std::vector<Scoring> scorings;
  for (ScoreMatrix& table : tables_for(options, defaults, alphabet)) {
    if (table.alphabet() != alphabet)
      throw OptionError("the model or table is for another alphabet than the sequences");
    scorings.push_back({std::move(table), gaps, options.mode.value_or(Mode::free_ends)});
  }
  const PairModel scored(scorings, Beta(options.beta.value_or(defaults.beta / units)),
                         options.preset != MsaPreset::probalign);
  if (!uses_learned_model(options)) return {scored, scorings[0], static_cast<int>(scorings.size())};
  constexpr int kUsualRegimes = 3;
  return {PairModel::learned(alphabet), scorings[0], kUsualRegimes,
          alphabet == Alphabet::protein ? std::optional(scored) : std::nullopt};
}

}  // namespace

bool uses_learned_model(const MsaOptions& options) {
  return options.preset == MsaPreset::standard && !options.model && !options.matrix && !options.range &&
         !options.gaps.open && !options.gaps.extend && !options.mode && !options.beta;
}

Recipe recipe_for(const MsaOptions& options, Alphabet alphabet) {
  Recipe recipe = with_model(options, alphabet);
  // The calibrations are by tools/fit_msa.cpp.
  if (options.preset == MsaPreset::probalign) {
    recipe.linkage = Linkage::probalign;
    recipe.random_splits = 100;
    recipe.calibration = {1.55, 0.79};
    recipe.raw_calibration = {0.49, 1.23};
    recipe.most_for_all_pairs = std::numeric_limits<int>::max();
  } else {
    recipe.later_cutoff = 0.002;
    recipe.weighted = true;
    recipe.branch_splits = 2000;
    recipe.most_for_all_pairs = 150;
    recipe.calibration = {1.79, 0.79};
    recipe.raw_calibration = {0.58, 1.22};
  }
  recipe.consistency_rounds = options.consistency_rounds.value_or(recipe.consistency_rounds);
  if (options.refinement_splits)
    (recipe.random_splits > 0 ? recipe.random_splits : recipe.branch_splits) = *options.refinement_splits;
  return recipe;
}

}  // namespace robustalign::detail
