// The controls and the data of a family's page; drawing/web/family.js draws it.
#include <robustalign/drawing/page.hpp>
#include <robustalign/msa/detail/codon_marks.hpp>
#include <robustalign/report/json_writer.hpp>
#include <robustalign/report/msa_report.hpp>
#include <robustalign/report/shades.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/row_names.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign::report {
namespace {

constexpr std::string_view kCodonControl =
    R"( <label>Show <select class="shown"><option>bases and translation<option>bases<option>translation</select></label>)";

Json page_row(const PlacedRow& row, const std::string& label, const std::optional<detail::GeneticCode>& code) {
  std::vector<int> runs;
  for (std::size_t k = 0; k < row.columns.size(); ++k) {
    if (k == 0 || row.columns[k] != row.columns[k - 1] + 1) runs.insert(runs.end(), {row.columns[k], 0});
    ++runs.back();
  }
  // In fiftieths, rounded down so that no shade is too sure. An apostrophe marks a residue that is unaligned.
  std::string confidence;
  for (const float chance : row.confidence)
    confidence += chance > 0 ? static_cast<char>('(' + static_cast<int>(50 * chance)) : '\'';
  JsonObject json{{"name", row.sequence.name},         {"label", label},
                  {"residues", row.sequence.residues}, {"runs", JsonList::of(runs)},
                  {"confidence", confidence},          {"score", std::round(100 * row.mean_confidence) / 100}};
  if (row.stranger) json.add("stranger", true);
  if (code) json.add("codons", detail::codon_marks(row, *code));
  return json;
}

}  // namespace

std::string family_title(const FamilyAlignment& alignment) {
  return fmt::format("{} in {}", counted(alignment.rows.size(), "sequence", "sequences"),
                     counted(alignment.width, "column", "columns"));
}

std::string family_page(const FamilyView& view) {
  const FamilyAlignment& alignment = view.alignment;
  const std::vector<std::string> labels = detail::distinct_names(row_names(alignment));
  std::vector<double> confidence = alignment.column_confidence;
  for (double& chance : confidence)
    chance = std::floor(1000 * chance) / 1000;  // so that a threshold keeps the same columns
  JsonObject data{{"width", alignment.width}, {"alphabet", detail::name_of(alignment.alphabet)}};
  data.add("confidence", JsonList::of_numbers(confidence));
  std::string stable;
  for (const bool is_stable : alignment.stable) stable += is_stable ? '*' : ' ';
  data.add("stable", stable).add("structure", alignment.base_pairs ? alignment.structure() : "");
  const auto code = alignment.codons ? std::optional<detail::GeneticCode>(alignment.genetic_code) : std::nullopt;
  data.add("rows", JsonList::of(alignment.rows, [&](const PlacedRow& row) {
             return page_row(row, labels[&row - alignment.rows.data()], code);
           }));

  std::string body;
  for (const std::string& note : view.notes) body += drawing::paragraph("Note: " + note + ".");
  body += fmt::format(R"(<div class="family">
<div class="controls">
<label>Colour by <select class="colours"><option>confidence<option>residue</select></label>{}
<label>Find <input class="search" type="search" placeholder="name, name:position or column" size="28"></label>
<label>Trim <input class="threshold" type="range" min="0" max="1" step="0.01" value="0"> <output class="kept"></output></label>
</div>
<canvas class="overview" aria-label="Overview; click to move"></canvas>
<div class="viewer" tabindex="0"><div class="space"><canvas class="letters" aria-label="The alignment"></canvas></div></div>
<p class="pointer" aria-live="polite">Point at a residue. Beside each name is its score: the mean confidence of its residues.</p>
<p class="key">The chance that a residue is rightly aligned: {}<span data-shade="none">{}</span></p>
<noscript>This page needs JavaScript; --format svg does not.</noscript>
{}</div>
)",
                      code ? kCodonControl : "", shade_key(), kUnaligned.label, drawing::script_data(data.text()));
  return drawing::section(family_title(alignment), describe(view.settings), body);
}

}  // namespace robustalign::report
