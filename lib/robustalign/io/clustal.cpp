#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>

namespace robustalign {

bool detail::is_clustal(std::string_view first_line) {
  const std::string lowered = to_lower(first_line.substr(0, 200));
  const auto has = [&](std::string_view part) { return lowered.find(part) != std::string::npos; };
  return first_line.starts_with("CLUSTAL") || has("multiple sequence alignment") ||
         (has("alignment") && has("clustal") && !first_line.starts_with('#') && !first_line.starts_with(';'));
}

detail::Parsed detail::parse_clustal(const TextFile& file) {
  LineReader lines(file);
  const std::string_view heading = lines.next_filled().value_or("");
  Parsed parsed;
  BlockRows rows;
  const auto finish = [&] {
    Parsed one(std::exchange(rows, {}).take(file));
    drop_annotation_rows(one);
    require_one_length(one.records, file);
    parsed.add_alignment(std::move(one.records), file);
    parsed.notes.insert(parsed.notes.end(), one.notes.begin(), one.notes.end());
  };
  while (const auto line = lines.next()) {
    if (*line == heading || (line->starts_with("CLUSTAL ") && is_clustal(line->substr(1)))) {
      finish();
      continue;
    }
    if (line->ends_with(heading)) throw lines.error("a second alignment begins within this line; give it a new line");
    if (line->find_first_not_of("*:. \t") == std::string_view::npos) {  // blank, or marks of conservation
      rows.end_block();
      continue;
    }
    const std::string_view name = line->substr(0, line->find_first_of(" \t"));
    if (name.size() == line->size())
      throw lines.error("a row of a Clustal alignment needs a name, a space and residues");
    rows.add(name, line->substr(name.size()), lines);
  }
  finish();
  return parsed;
}

std::string to_clustal(const MultipleAlignment& rows, Alphabet alphabet) {
  constexpr std::size_t kBlock = 60;
  const std::vector<std::string> names = detail::distinct_names(rows);
  const std::size_t width = std::max<std::size_t>(detail::widest(names) + 3, 16);
  const std::size_t columns = rows.empty() ? 0 : rows[0].residues.size();
  std::string text = "CLUSTAL multiple sequence alignment by robustalign\n\n";
  for (std::size_t start = 0; start < columns; start += kBlock) {
    text += '\n';
    for (std::size_t k = 0; k < rows.size(); ++k)
      text += detail::pad(names[k], width) + rows[k].residues.substr(start, kBlock) + '\n';
    text.append(width, ' ');
    for (std::size_t column = start; column < std::min(columns, start + kBlock); ++column) {
      const auto code = [&](const Sequence& row) { return detail::code_of(row.residues[column], alphabet); };
      text +=
          code(rows[0]) && std::ranges::all_of(rows, [&](const Sequence& row) { return code(row) == code(rows[0]); })
              ? '*'
              : ' ';
    }
    text += '\n';
  }
  return text;
}

}  // namespace robustalign
