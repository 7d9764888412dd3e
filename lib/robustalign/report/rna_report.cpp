#include <robustalign/report/rna_report.hpp>

#include <robustalign/report/blocks.hpp>
#include <robustalign/report/json.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign::report {
namespace {

constexpr std::size_t kShapesShown = 5;

std::string structure_confidence(const Folding& folding) {
  std::string digits;
  for (const double chance : base_confidences(folding)) digits += detail::probability_digit(chance);
  return digits;
}

double share_of(std::uint64_t count, const StructureSurvey& survey) {
  return static_cast<double>(count) / static_cast<double>(survey.samples);
}

double pattern_error(const StructureSurvey& survey) {
  const double share = share_of(survey.with_pattern, survey);
  return std::sqrt(share * (1 - share) / static_cast<double>(survey.samples));
}

std::string outcome_of(const jobs::RnaResult& report) {
  std::string text =
      fmt::format("ln Z = {:.4f}. The alignment of {} scores {:.6g} and has {}.\n", report.posterior.matches.log_z,
                  report.is_optimum ? "the best score" : "greatest expected accuracy", report.alignment.score,
                  counted(report.alignment.structure.size(), "common base pair", "common base pairs"));
  if (report.related)
    text +=
        fmt::format("By letters and structure, the two are related with a probability of {:.2f}.\n", *report.related);
  if (!report.survey) return text;
  const StructureSurvey& survey = *report.survey;
  if (report.has_pattern) {
    text += fmt::format("The pattern is conserved with probability {:.4f} (standard error {:.4f}).\n",
                        share_of(survey.with_pattern, survey), pattern_error(survey));
  }
  text += fmt::format("Shapes of {} samples:", survey.samples);
  for (const auto& [shape, count] : std::span(survey.shapes).first(std::min(kShapesShown, survey.shapes.size()))) {
    text += fmt::format(" {} {:.1f}%", shape, 100 * share_of(count, survey));
  }
  return text + '\n';
}

JsonObject rna_json(const PairView& view, const jobs::RnaResult& report, const std::string& structure,
                    double min_probability) {
  const Posterior& matches = report.posterior.matches;
  JsonObject json = pair_json(view);
  if (report.related) json.add("related", *report.related);
  if (const std::vector<std::string> notes = report.notes(); !notes.empty()) json.add("notes", JsonList::of(notes));
  json.add("log_z", matches.log_z);
  json.add("pairs", JsonList::of_pairs(matches.pairs, min_probability));
  JsonList pair_matches;
  for (const auto& [match, probability] : report.posterior.pair_matches) {
    if (probability < min_probability) continue;
    pair_matches.add(
        JsonList{match.left.i + 1, match.right.i + 1, match.left.j + 1, match.right.j + 1, Json::decimal(probability)});
  }
  json.add("pair_matches", pair_matches);
  json.add("positions_a", to_json(matches.a));
  json.add("positions_b", to_json(matches.b));
  if (const auto& survey = report.survey) {
    json.add("samples", survey->samples);
    if (report.has_pattern)
      json.add("pattern", JsonObject{{"probability", Json::decimal(share_of(survey->with_pattern, *survey))},
                                     {"standard_error", Json::decimal(pattern_error(*survey))}});
    JsonList shapes;
    for (const auto& [shape, count] : survey->shapes) shapes.add(JsonList{shape, count});
    json.add("shapes", shapes);
  }
  JsonObject entry = alignment_json(view, report.alignment.pairs);
  entry.add("structure", structure).add("score", report.alignment.score);
  entry.add("confidence", JsonList::of_numbers(view.column_weights(report.alignment.pairs, matches.pairs)));
  json.add("alignments", JsonList{entry});
  return json;
}

}  // namespace

std::vector<double> base_confidences(const Folding& folding) {
  std::vector<double> chances(folding.structure.size(), 1);
  for (const WeightedPair& pair : folding.pairs) {
    chances[pair.i] -= pair.weight;
    chances[pair.j] -= pair.weight;
  }
  for (const ResiduePair pair : bracket_pairs(folding.structure))
    chances[pair.i] = chances[pair.j] = weight_of(folding.pairs, pair);
  return chances;
}

std::string folding_text(Format format, const Sequence& rna, const Folding& folding, const EnergyModel& energies,
                         const std::string& title) {
  const std::string outcome = fmt::format("Ensemble free energy {:.4f} kcal/mol, with the energies: {}.",
                                          folding.free_energy, detail::printable(energies.name()));
  if (format == Format::svg || format == Format::html) return folding_picture(format, rna, folding, outcome);
  if (format == Format::json) {
    JsonObject json{{"name", rna.name},
                    {"length", rna.residues.size()},
                    {"settings", JsonObject{{"energies", energies.name()}}},
                    {"free_energy", folding.free_energy},
                    {"sequence", rna.residues},
                    {"structure", folding.structure}};
    return json.add("pairs", JsonList::of_pairs(folding.pairs)).line();
  }
  if (format == Format::stockholm)
    return to_stockholm({rna}, {.comment = outcome, .structure = folding.structure, .name = title});
  if (format == Format::text) {
    return fmt::format(">{}\n{}\n{}\n{}\n{}\n\n", detail::printable(rna.name), rna.residues, folding.structure,
                       structure_confidence(folding), outcome);
  }
  std::string rows;
  for (const WeightedPair& pair : folding.pairs)
    rows += fmt::format("{}\t{}\t{}\t{:.9g}\t{}\n", tsv_cell(rna.name), pair.i + 1, pair.j + 1, pair.weight,
                        tsv_cell(energies.name()));
  return rows;
}

Settings settings_of(const jobs::RnaJob& job, bool folds) {
  const std::string energies = folds ? job.energies().name() : "none: base pairs given";
  const RnaScoring& scoring = job.scoring();
  const std::string preset = job.paper ? "paper" : "standard";
  const auto number = [](const char* key, const char* label, double value) {
    return Setting{key, value, fmt::format("{} {:.4g}", label, value)};
  };
  return {{"energies", energies, "energies " + energies},
          {"preset", preset, "preset " + preset},
          {"matrix", scoring.unpaired.name(), scoring.unpaired.name()},
          number("gap_open", "gap open", scoring.gaps.open),
          number("gap_extend", "extend", scoring.gaps.extend),
          {"structure_weight", scoring.structure},
          setting_of(scoring.mode),
          number("beta", "beta", scoring.beta),
          number("cutoff", "cutoff", job.options().cutoff),
          number("band", "band", job.options().band)};
}

std::string rna_text(const PairView& view, const jobs::RnaResult& report, double min_probability) {
  const Alignment& pairs = report.alignment.pairs;
  const std::vector<WeightedPair>& probabilities = report.posterior.matches.pairs;
  const std::string structure = consensus_structure(report.alignment, view.rows(pairs));
  const auto& energies = std::get<std::string>(view.settings.at(0).value);
  if (view.format == Format::json) return rna_json(view, report, structure, min_probability).line();
  if (view.format == Format::svg || view.format == Format::html) return rna_picture(view, report, outcome_of(report));
  if (view.format == Format::text) {
    const Blocks blocks{
        view.rows(pairs), view.start(pairs), {{"structure", structure}, confidence_track(view, pairs, probabilities)}};
    return fmt::format("{}\n{}\n{}\n{}\n", view.heading(), outcome_of(report), to_text(view, blocks), kConfidenceKey);
  }
  if (view.format != Format::tsv) return pair_file(view, pairs, "", probabilities, structure);
  std::string rows;
  for (const auto [i, j, probability] : probabilities) {
    if (probability < min_probability) continue;
    rows += fmt::format("{}\t{}\t{}\t{}\t{}\t{:.6g}\t{}\n", view.tsv_names(), i + 1, j + 1, view.a.residues[i],
                        view.b.residues[j], probability, tsv_cell(energies));
  }
  return rows;
}

}  // namespace robustalign::report
