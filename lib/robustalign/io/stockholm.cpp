#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/column_marks.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>

namespace robustalign {

detail::Parsed detail::parse_stockholm(const TextFile& file) {
  LineReader lines(file);
  Parsed parsed;
  BlockRows rows;
  std::unordered_map<std::string, std::string> descriptions;
  bool ended = false;
  while (const auto line = lines.next()) {
    if (line->starts_with("//")) {
      Records records = std::exchange(rows, {}).take(file);
      require_one_length(records, file);
      for (Record& record : records) {
        if (auto described = descriptions.extract(record.sequence.name)) record.sequence.name += described.mapped();
      }
      descriptions = {};
      parsed.add_alignment(std::move(records), file);
      ended = line->size() == 2;  // cat may have joined the next header on
      if (!ended && !line->substr(2).starts_with("# STOCKHOLM")) throw lines.error("text follows the // of Stockholm");
      continue;
    }
    if (ended && !line->empty() && !line->starts_with("# STOCKHOLM"))
      throw lines.error("a second alignment must begin with # STOCKHOLM");
    ended &= line->empty();
    if (line->starts_with("#=GS")) {
      const std::vector<std::string_view> fields = words(*line);
      if (fields.size() > 3 && fields[2] == "DE") {
        descriptions[std::string(fields[1])].append(" ").append(line->substr(fields[3].data() - line->data()));
      }
    }
    if (line->empty()) rows.end_block();
    if (line->empty() || line->starts_with('#')) continue;
    const std::string_view name = line->substr(0, line->find_first_of(" \t"));
    std::string residues(line->substr(name.size()));
    if (residues.empty()) throw lines.error("a row of a Stockholm alignment needs a name, a space and residues");
    std::ranges::replace(residues, '_', '-');
    rows.add(name, residues, lines);
  }
  if (!ended) throw lines.error("the alignment is cut short: it does not end with //");
  return parsed;
}

std::string to_stockholm(const MultipleAlignment& rows, const StockholmAnnotation& annotation) {
  const std::vector<std::string> names = detail::distinct_names(rows);
  const std::size_t width = std::max<std::size_t>(detail::widest(names) + 8, 12) + 2;
  std::string text = "# STOCKHOLM 1.0\n";
  const auto add_line = [&](const std::string& label, const std::string& content) {
    if (!content.empty()) text += detail::pad(label, width) + content + '\n';
  };
  if (!annotation.comment.empty()) text += "#=GF CC " + annotation.comment + '\n';
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::string_view description =
        detail::trim(std::string_view(rows[k].name).substr(detail::identifier(rows[k]).size()));
    add_line("#=GS " + names[k] + " DE", std::string(description));
  }
  text += '\n';
  for (std::size_t k = 0; k < rows.size(); ++k) {
    add_line(names[k], rows[k].residues);
    if (annotation.residue_confidence.empty()) continue;
    std::string digits = rows[k].residues;
    for (std::size_t column = 0; column < digits.size(); ++column) {
      digits[column] =
          digits[column] == '-' ? '.' : detail::probability_digit(annotation.residue_confidence.at(k).at(column));
    }
    add_line("#=GR " + names[k] + " PP", digits);
  }
  std::string consensus;
  for (const double confidence : annotation.column_confidence) consensus += detail::probability_digit(confidence);
  add_line("#=GC SS_cons", annotation.structure);
  add_line("#=GC PP_cons", consensus);
  add_line("#=GC stable", annotation.stable_columns);
  return text + "//\n";
}

}  // namespace robustalign
