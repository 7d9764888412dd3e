#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/row_source.hpp>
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
    const std::string_view name = first_word(*line);
    if (name.size() == line->size())
      throw lines.error("a row of a Clustal alignment needs a name, a space and residues");
    rows.add(name, line->substr(name.size()), lines);
  }
  finish();
  return parsed;
}

void detail::write_clustal(const RowSource& rows, Alphabet alphabet, const TextSink& sink) {
  constexpr std::size_t kBlock = 60;
  const std::vector<std::string> names = distinct_names(rows.names);
  const std::size_t width = std::max<std::size_t>(widest(names) + 3, 16);
  sink("CLUSTAL multiple sequence alignment by robustalign\n\n");
  for (std::size_t start = 0; start < rows.width; start += kBlock) {
    sink("\n");
    const std::string first = rows.columns(0, start, kBlock);
    std::string conserved(first.size(), '*');
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const std::string letters = rows.columns(k, start, kBlock);
      sink(pad(names[k], width) + letters + '\n');
      for (std::size_t column = 0; column < first.size(); ++column) {
        if (conserved[column] == ' ') continue;
        const auto code = code_of(letters.at(column), alphabet);
        if (!code || code != code_of(first[column], alphabet)) conserved[column] = ' ';
      }
    }
    sink(std::string(width, ' ') + conserved + '\n');
  }
}

std::string to_clustal(const MultipleAlignment& rows, Alphabet alphabet) {
  return detail::written_by(detail::write_clustal, detail::RowSource::of(rows), alphabet);
}

}  // namespace robustalign
