#include <robustalign/report/msa_report.hpp>

#include <robustalign/report/json.hpp>
#include <robustalign/sequence/detail/codes.hpp>

#include <fmt/core.h>

#include <cmath>

namespace robustalign::report {
namespace {

double to_three_places(double confidence) {
  return std::round(1000 * confidence) / 1000;
}

Json confidence_json(const std::vector<double>& values, std::string_view row = {}) {
  Json json = Json::array();
  for (std::size_t k = 0; k < values.size(); ++k)
    json.push_back(!row.empty() && row[k] == '-' ? Json() : Json(to_three_places(values[k])));
  return json;
}

std::string msa_json(const Msa& msa, const Settings& settings) {
  JsonObject json{{"settings", to_json(settings)}, {"columns", msa.rows[0].residues.size()}};
  if (!msa.residue_confidence.empty()) json.add("column_confidence", confidence_json(msa.column_confidence));
  if (!msa.stable.empty()) json.add("stable", msa.stable);
  std::string text;
  const Sink sink = [&](std::string_view more) { text += more; };
  json.write_with_list("rows", sink, [&] {
    for (std::size_t k = 0; k < msa.rows.size(); ++k) {
      Json row{{"name", msa.rows[k].name}, {"row", msa.rows[k].residues}};
      if (!msa.residue_confidence.empty())
        row["confidence"] = confidence_json(msa.residue_confidence[k], msa.rows[k].residues);
      sink((k > 0 ? "," : "") + dump(row));
    }
  });
  return text;
}

std::string msa_tsv(const Msa& msa) {
  std::string text;
  for (std::size_t k = 0; k < msa.rows.size(); ++k) {
    const std::string name = tsv_cell(msa.rows[k].name);
    const std::string& row = msa.rows[k].residues;
    for (std::size_t column = 0, position = 0; column < row.size(); ++column) {
      if (row[column] == '-') continue;
      text += fmt::format("{}\t{}\t{}\t{}\t{:.3f}\t{:.3f}\t{}\n", name, ++position, row[column], column + 1,
                          msa.residue_confidence[k][column], msa.column_confidence[column],
                          msa.stable.empty()   ? "NA"
                          : msa.stable[column] ? "true"
                                               : "false");
    }
  }
  return text;
}

}  // namespace

std::string msa_text(Format format, const Msa& msa, Alphabet alphabet, const Settings& settings) {
  if (format == Format::json) return msa_json(msa, settings);
  if (format == Format::tsv) return msa_tsv(msa);
  if (format == Format::svg || format == Format::html) return msa_picture(format, msa, settings);
  if (format != Format::stockholm) return alignment_file(format, msa.rows, alphabet);
  StockholmAnnotation annotation{describe(settings), msa.residue_confidence, msa.column_confidence};
  for (const bool stable : msa.stable) annotation.stable_columns += stable ? '*' : '.';
  return to_stockholm(msa.rows, annotation);
}

Settings settings_of(const MsaOptions& options) {
  const std::string preset = options.preset == MsaPreset::probalign ? "probalign" : "standard";
  const std::string alphabet(detail::name_of(options.alphabet.value()));
  Settings settings{{"alphabet", alphabet, alphabet}, {"preset", preset, "preset " + preset}};
  if (options.model) settings.push_back({"model", options.model->name(), options.model->name()});
  if (options.matrix) settings.push_back({"matrix", options.matrix->name(), options.matrix->name()});
  if (const auto range = options.range)
    settings.push_back(
        {"pam_range", std::vector{range->low, range->high}, fmt::format("PAM {:g}:{:g}", range->low, range->high)});
  if (const auto open = options.gaps.open)
    settings.push_back({"gap_open", open->value, fmt::format("gap open {:g}", open->value)});
  if (const auto extend = options.gaps.extend)
    settings.push_back({"gap_extend", extend->value, fmt::format("extend {:g}", extend->value)});
  if (options.mode) settings.push_back(setting_of(*options.mode));
  if (options.beta) settings.push_back({"beta", *options.beta, fmt::format("beta {:.4g}", *options.beta)});
  return settings;
}

Sequence confidence_row(const Msa& msa) {
  Sequence row{"Posterior Probabilities"};
  for (const double confidence : msa.column_confidence)
    row.residues += "0123456789"[std::min(9, static_cast<int>(10 * confidence))];
  return row;
}

}  // namespace robustalign::report
