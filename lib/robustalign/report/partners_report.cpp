#include <robustalign/report/json.hpp>
#include <robustalign/report/msa_report.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

namespace robustalign::report {
namespace {

using jobs::PartnersInFamily;
using jobs::RowResidue;

JsonObject row_residue_json(const RowResidue& residue) {
  JsonObject json{{"name", residue.name}};
  if (residue.position < 0) return json.add("position", Json());
  return json.add("position", residue.position + 1).add("number", residue.number).add("residue", residue.letter);
}

Json family_answer_json(const PartnersInFamily& answer) {
  const auto entry = [](const RowResidue& partner) {
    return row_residue_json(partner).add("probability",
                                         partner.position < 0 ? Json() : Json::decimal(partner.probability));
  };
  return row_residue_json(answer.asked)
      .add("column", answer.column + 1)
      .add("partners", JsonList::of(answer.partners, entry));
}

std::string partner_rows(const PartnersInFamily& answer) {
  const auto cells = [](const RowResidue& residue) {
    if (residue.position < 0) return tsv_cell(residue.name) + "\tNA\tNA\tNA";
    return fmt::format("{}\t{}\t{}\t{}", tsv_cell(residue.name), residue.position + 1, tsv_cell(residue.number),
                       residue.letter);
  };
  std::string text;
  for (const RowResidue& partner : answer.partners) {
    text += fmt::format("{}\t{}\t{}\t{}\n", cells(answer.asked), cells(partner), answer.column + 1,
                        partner.position < 0 ? "NA" : fmt::format("{:.6g}", partner.probability));
  }
  return text;
}

std::string partners_text(const PartnersInFamily& answer) {
  std::vector<std::string> names;
  for (const RowResidue& partner : answer.partners) names.push_back(detail::printable(partner.name));
  const std::size_t width = detail::widest(names);
  std::string text =
      fmt::format("{}{} of {}, in column {}, corresponds to\n", answer.asked.letter,
                  detail::printable(answer.asked.number), detail::printable(answer.asked.name), answer.column + 1);
  for (std::size_t k = 0; k < names.size(); ++k) {
    const RowResidue& partner = answer.partners[k];
    text += fmt::format(
        "  {}  {}\n", detail::pad(names[k], width),
        partner.position < 0
            ? "a gap"
            : fmt::format("{:<8}{:.2f}", partner.letter + detail::printable(partner.number), partner.probability));
  }
  return text + '\n';
}

}  // namespace

std::string partners_report(Format format, std::span<const PartnersInFamily> answers, const Settings& settings) {
  if (format == Format::json)
    return JsonObject{{"settings", to_json(settings)}, {"residues", JsonList::of(answers, family_answer_json)}}.line();
  std::string text;
  for (const PartnersInFamily& answer : answers)
    text += format == Format::tsv ? partner_rows(answer) : partners_text(answer);
  return format == Format::tsv ? text : text + "Each number is the probability that the two residues are homologous.\n";
}

}  // namespace robustalign::report
