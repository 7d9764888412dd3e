#include <robustalign/msa/detail/input/recipe.hpp>

#include <robustalign/model/detail/checks.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/error.hpp>

#include <cmath>

namespace robustalign::detail {
namespace {

/// Gonnet 160 to one decimal, with ambiguity letters at 0; or +5/-4.
ScoreMatrix probalign_table(Alphabet alphabet) {
  const ScoreMatrix exact = alphabet == Alphabet::protein
                                ? RateModel::builtin("gonnet").scores(Pam{tuning::kProbalignScoring.protein.distance})
                                : ScoreMatrix::match_mismatch(tuning::kProbalignMatch, tuning::kProbalignMismatch);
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

std::vector<ScoreMatrix> tables_for(const MsaOptions& options, const tuning::ScoringDefaults& defaults,
                                    Alphabet alphabet) {
  if (options.matrix) return {*options.matrix};
  if (options.preset == MsaPreset::probalign && !options.model && !options.range) return {probalign_table(alphabet)};
  const RateModel model =
      options.model ? *options.model : RateModel::builtin(alphabet == Alphabet::protein ? "gonnet" : "k80");
  const PamRange range = options.range.value_or(PamRange{defaults.distance, defaults.distance});
  check(range);
  if (range.low == range.high) return {model.scores(Pam{range.low})};
  // The middles of three equal intervals in log t.
  std::vector<ScoreMatrix> tables;
  for (const double sixths : {1, 3, 5})
    tables.push_back(model.scores(Pam{range.low * std::pow(range.high / range.low, sixths / 6)}));
  return tables;
}

/// Sets the papers' ensemble as the model, and no other field.
Recipe with_scores(const MsaOptions& options, const tuning::ScoringDefaults& defaults, Alphabet alphabet) {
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
  return {
      PairModel(scorings, Beta(options.beta.value_or(defaults.beta / units)), options.preset != MsaPreset::probalign),
      static_cast<int>(scorings.size())};
}

Recipe with_learned_model(Alphabet alphabet, double temperature) {
  std::optional<PairModel> tempered;
  if (temperature != 1) tempered = PairModel::learned(alphabet, Temperature{temperature});
  tuning::ScoringDefaults second =
      alphabet == Alphabet::protein ? tuning::kStandardScoring.protein : tuning::kSecondNucleotideScoring;
  second.beta /= temperature;
  return {.model = PairModel::learned(alphabet),
          .grids = (tempered ? 2 : 1) * tuning::kUsualRegimes,
          .tempered_model = tempered,
          .second_model = with_scores({}, second, alphabet).model,
          .second_share = tuning::kSecondShare[alphabet],
          .prior = tuning::kPriorRelated[alphabet],
          .gives_odds = true};
}

/// The settings of Probalign 1.4.
Recipe as_probalign(Recipe recipe, const MsaOptions& options) {
  recipe.linkage = Linkage::probalign;
  recipe.later_cutoff = tuning::kProbalignCutoff;
  recipe.random_splits = options.refinement_splits.value_or(tuning::kProbalignSplits);
  recipe.calibration = "confidence_probalign.dat";
  return recipe;
}

Recipe as_standard(Recipe recipe, const MsaOptions& options) {
  recipe.structure = options.structure;
  recipe.most_in_backbone = options.structure ? tuning::kMostRnasInBackbone : tuning::kMostInBackbone;
  recipe.favours_like_lengths = recipe.weighs_by_tree = true;
  recipe.later_cutoff = tuning::kLaterCutoff;
  recipe.least_via = tuning::kLeastVia;
  recipe.relevance_power = tuning::kRelevancePower;
  recipe.joining_power = tuning::kJoiningPower;
  recipe.joining_relevance = tuning::kJoiningRelevance;
  recipe.branch_splits = options.refinement_splits.value_or(tuning::kBranchSplits);
  recipe.random_splits = std::min(recipe.branch_splits, tuning::kRandomSplits);
  recipe.calibration = options.structure                        ? "confidence_structure.dat"
                       : !recipe.gives_odds                     ? "confidence_scored.dat"
                       : recipe.alphabet() == Alphabet::protein ? "confidence_protein.dat"
                                                                : "confidence_nucleotide.dat";
  return recipe;
}

}  // namespace

bool uses_learned_model(const MsaOptions& options) {
  return options.preset == MsaPreset::standard && !options.model && !options.matrix && !options.range &&
         !options.gaps.open && !options.gaps.extend && !options.mode && !options.beta && !options.pair_probabilities;
}

Recipe recipe_for(const MsaOptions& options, Alphabet alphabet) {
  if (options.structure && (!uses_learned_model(options) || options.genetic_code))
    throw OptionError(
        "an alignment by structure has its own scores, and takes no other preset, scoring option or codons");
  if (options.learned_temperature != 1 && !uses_learned_model(options))
    throw OptionError("the temperature of the learned model goes with no other preset or scoring option");
  if (options.pair_probabilities && (options.model || options.matrix || options.range))
    throw OptionError("a function that compares the sequences takes the place of a model, a matrix and a distance");
  if (options.matrix && options.matrix->positions() != nullptr)
    throw OptionError("scores by position are for one pair, and not for a family");
  const bool probalign = options.preset == MsaPreset::probalign;
  const tuning::ScoringDefaults defaults = (probalign ? tuning::kProbalignScoring : tuning::kStandardScoring)[alphabet];
  Recipe recipe = uses_learned_model(options) ? with_learned_model(alphabet, options.learned_temperature)
                                              : with_scores(options, defaults, alphabet);
  recipe.homologs = options.homologs;
  recipe.given_pairs = options.pair_probabilities;
  recipe.consistency_rounds = options.consistency_rounds.value_or(tuning::kConsistencyRounds);
  return (probalign ? as_probalign : as_standard)(std::move(recipe), options);
}

Recipe suited_to(Recipe recipe, const Family& family) {
  // A backbone that is drawn from a large family reflects the sizes of its clades, and needs Relevance. A small family
  // is mostly chosen to be even. So the power rises from 0, for a family that just fills the backbone.
  recipe.relevance_power *= std::max(0.0, 1 - 1.0 * recipe.most_in_backbone.value_or(0) / family.size());
  return recipe;
}

}  // namespace robustalign::detail
