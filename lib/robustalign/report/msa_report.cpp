#include <robustalign/report/msa_report.hpp>

#include <robustalign/jobs/family/row_labels.hpp>
#include <robustalign/report/json.hpp>
#include <robustalign/sequence/detail/codes.hpp>

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace robustalign::report {
namespace {

double to_three_places(double confidence) {
  return std::round(1000 * confidence) / 1000;
}

Json confidence_json(std::vector<double> values) {
  for (double& value : values) value = to_three_places(value);
  return JsonList::of_numbers(values);
}

/// With null at the gaps. A large family has so many that each of the 1,001 values is spelt only once.
Json residue_confidence_json(const PlacedRow& row, int width) {
  static const std::vector<Json> thousandths = [] {
    std::vector<Json> values;
    for (int k = 0; k <= 1000; ++k) values.emplace_back(k / 1000.0);
    return values;
  }();
  const Json gap;
  JsonList list;
  std::size_t next = 0;
  for (int column = 0; column < width; ++column) {
    const bool is_residue = next < row.columns.size() && row.columns[next] == column;
    list.add(is_residue ? thousandths[std::lround(1000 * row.confidence[next++])] : gap);
  }
  return list;
}

Json fault_json(CodingFault fault) {
  return JsonObject{{"kind", kind_name(fault.kind)}, {"position", fault.position + 1}};
}

Json odd_stretch_json(OddStretch odd) {
  return JsonObject{{"kind", kind_name(odd.kind)}, {"residues", JsonList{odd.first + 1, odd.end}}};
}

/// A group lists its rows by their places in the output, from 1.
Json conflicts_json(const FamilyAlignment& alignment) {
  const std::vector<std::size_t> places = jobs::places_of_records(alignment);
  const auto group_json = [&](const std::vector<std::size_t>& records) -> Json {
    return JsonList::of(records, [&](std::size_t record) { return places[record] + 1; });
  };
  return JsonList::of(alignment.conflicts, [&](const Conflict& conflict) -> Json {
    return JsonObject{{"columns", JsonList{conflict.first + 1, conflict.end}},
                      {"groups", JsonList::of(conflict.groups, group_json)}};
  });
}

Json row_json(const FamilyAlignment& alignment, std::size_t k) {
  const PlacedRow& row = alignment.rows[k];
  JsonObject json{{"name", row.sequence.name},
                  {"row", alignment.gapped(k).residues},
                  {"mean_confidence", to_three_places(row.mean_confidence)},
                  {"related", to_three_places(row.related)},
                  {"coverage", to_three_places(row.coverage)},
                  {"stranger", row.stranger},
                  {"group", row.group}};
  if (alignment.alphabet == Alphabet::nucleotide) json.add("strand", row.strand == Strand::turned ? "-" : "+");
  if (row.offset) json.add("offset", *row.offset);
  if (alignment.codons) {
    json.add("coding", JsonList{row.untranslated_before + 1, std::ssize(row.columns) - row.untranslated_after})
        .add("frame_confidence", to_three_places(row.frame_confidence))
        .add("faults", JsonList::of(row.faults, fault_json));
  }
  if (!row.odd_stretches.empty()) json.add("odd_stretches", JsonList::of(row.odd_stretches, odd_stretch_json));
  return json.add("confidence", residue_confidence_json(row, alignment.width));
}

Json base_pair_json(const ConsensusPair& pair) {
  return JsonObject{{"columns", JsonList{pair.first + 1, pair.second + 1}},
                    {"probability", to_three_places(pair.probability)},
                    {"covariation", to_three_places(pair.covariation)},
                    {"kinds", pair.kinds},
                    {"compatible", pair.compatible},
                    {"incompatible", pair.incompatible},
                    {"pseudoknot", pair.pseudoknot}};
}

void write_family_json(const FamilyView& view, const Sink& sink) {
  const FamilyAlignment& alignment = view.alignment;
  JsonObject json{{"settings", to_json(view.settings)},
                  {"columns", alignment.width},
                  {"column_confidence", confidence_json(alignment.column_confidence)}};
  if (!alignment.stable.empty()) json.add("stable", JsonList::of(alignment.stable, [](bool stable) { return stable; }));
  if (!alignment.agreement.empty()) json.add("agreement", confidence_json(alignment.agreement));
  if (!alignment.original_columns.empty())
    json.add("original_columns", JsonList::of(alignment.original_columns, [](int column) { return column + 1; }));
  if (const auto& pairs = alignment.base_pairs)
    json.add("structure", alignment.structure()).add("base_pairs", JsonList::of(*pairs, base_pair_json));
  if (alignment.codons)
    json.add("genetic_code", alignment.genetic_code).add("fitting_codes", JsonList::of(alignment.fitting_codes));
  json.add("conflicts", conflicts_json(alignment));
  if (!view.notes.empty()) json.add("notes", JsonList::of(view.notes));
  json.write_with_list("rows", sink, [&] {
    for (std::size_t k = 0; k < alignment.rows.size(); ++k) sink((k > 0 ? "," : "") + row_json(alignment, k).text());
  });
}

void write_family_tsv(const FamilyAlignment& alignment, const Sink& sink) {
  for (const PlacedRow& row : alignment.rows) {
    const std::string name = tsv_cell(row.sequence.name);
    for (std::size_t k = 0; k < row.columns.size(); ++k) {
      const int column = row.columns[k];
      sink(fmt::format("{}\t{}\t{}\t{}\t{:.3f}\t{:.3f}\t{}\n", name, k + 1, row.sequence.residues[k], column + 1,
                       row.confidence[k], alignment.column_confidence[column],
                       alignment.stable.empty()   ? "NA"
                       : alignment.stable[column] ? "true"
                                                  : "false"));
    }
  }
}

Sequence confidence_row(const FamilyAlignment& alignment) {
  Sequence row{"Posterior Probabilities"};
  for (const double confidence : alignment.column_confidence)
    row.residues += "0123456789"[std::min(9, static_cast<int>(10 * confidence))];
  return row;
}

}  // namespace

const char* kind_name(OddStretch::Kind kind) {
  return std::array{"foreign_end", "moved", "inverted"}.at(static_cast<std::size_t>(kind));
}

const char* kind_name(CodingFault::Kind kind) {
  return std::array{"frameshift", "inner_stop", "partial_codon", "mismatch", "extra_codon", "missing_codon"}.at(
      static_cast<std::size_t>(kind));
}

bool shows_confidence(Format format) {
  return format == Format::text || format == Format::json || format == Format::tsv || format == Format::stockholm ||
         format == Format::svg || format == Format::html;
}

void write_family(Format format, const FamilyView& view, const Sink& sink) {
  const FamilyAlignment& alignment = view.alignment;
  if (format == Format::text) return sink(assessment_text(alignment));
  if (format == Format::json) return write_family_json(view, sink);
  if (format == Format::tsv) return write_family_tsv(alignment, sink);
  if (format == Format::html) sink(family_page(view));
  if (format == Format::svg || format == Format::html) {
    if (alignment.base_pairs) return sink(consensus_picture(format, alignment, view.settings));
    if (format == Format::svg)
      sink(msa_picture(alignment, family_title(alignment) + "; " + describe(view.settings) + "."));
    return;
  }
  if (format == Format::stockholm) return write_family_stockholm(view, sink);
  std::vector<Sequence> names = row_names(alignment);
  if (view.with_confidence_row) names.push_back(confidence_row(alignment));
  const auto columns = [&](std::size_t k, std::size_t first, std::size_t count) {
    return k < alignment.rows.size() ? columns_of_row(alignment, k, first, count)
                                     : names[k].residues.substr(first, count);
  };
  write_rows(format, {names, static_cast<std::size_t>(alignment.width), columns}, alignment.alphabet, sink);
}

std::string columns_of_row(const FamilyAlignment& alignment, std::size_t row, std::size_t first, std::size_t count) {
  const PlacedRow& placed = alignment.rows[row];
  std::string letters(std::min(count, alignment.width - first), '-');
  for (auto column = std::ranges::lower_bound(placed.columns, static_cast<int>(first));
       column != placed.columns.end() && *column - first < letters.size(); ++column)
    letters[*column - first] = placed.sequence.residues[column - placed.columns.begin()];
  return letters;
}

std::vector<Sequence> row_names(const FamilyAlignment& alignment) {
  std::vector<Sequence> names;
  names.reserve(alignment.rows.size());
  for (const PlacedRow& row : alignment.rows) names.push_back({row.sequence.name});
  return names;
}

JsonObject rows_json(const MultipleAlignment& rows, const Settings& settings) {
  JsonList list;
  for (const Sequence& row : rows) list.add(JsonObject{{"name", row.name}, {"row", row.residues}});
  return {{"settings", to_json(settings)}, {"columns", rows[0].residues.size()}, {"rows", list}};
}

std::string rows_text(Format format, const MultipleAlignment& rows, Alphabet alphabet, const Settings& settings) {
  return format == Format::json ? rows_json(rows, settings).line()
                                : alignment_file(format, rows, alphabet, {describe(settings)});
}

std::string column_map(const FamilyAlignment& alignment) {
  std::string text = "column\toriginal_column\n";
  for (int column = 0; column < alignment.width; ++column) {
    text += fmt::format("{}\t{}\n", column + 1,
                        1 + (alignment.original_columns.empty() ? column : alignment.original_columns[column]));
  }
  return text;
}

Settings settings_of(const MsaOptions& options) {
  const std::string preset = options.preset == MsaPreset::probalign ? "probalign" : "standard";
  const std::string alphabet(detail::name_of(options.alphabet.value()));
  Settings settings{{"alphabet", alphabet, alphabet}, {"preset", preset, "preset " + preset}};
  if (options.pair_probabilities) settings.push_back({"model", "given", "given probabilities"});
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
  if (const double temperature = options.learned_temperature; temperature != 1)
    settings.push_back({"temperature", temperature, fmt::format("the learned model at temperature {:g}", temperature)});
  if (const auto& structure = options.structure)
    settings.push_back(
        {"energies", structure->energies.name(), "by structure, with energies " + structure->energies.name()});
  if (const auto code = options.genetic_code; code == kGuessGeneticCode) {
    settings.push_back({"genetic_code", std::string("auto"), "codons of the genetic code that fits"});
  } else if (code) {
    settings.push_back({"genetic_code", static_cast<double>(*code), fmt::format("codons of genetic code {}", *code)});
  }
  if (options.proteins)
    settings.push_back({"proteins", std::string("given"), "laid on a given alignment of the proteins"});
  settings.push_back(evidence_setting(jobs::has_coordinates(options), options.homologs.has_value()));
  if (options.split > 0) settings.push_back({"split", options.split, fmt::format("split at {:g}", options.split)});
  return settings;
}

}  // namespace robustalign::report
