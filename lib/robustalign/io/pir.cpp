// PIR, or NBRF: a line with a type and a name, a line with a title, and residues that end with '*'.
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/row_source.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign {
namespace detail {
namespace {

bool is_pir_header(std::string_view line) {
  return line.size() > 3 && line[0] == '>' && line[3] == ';' && is_upper(line[1]) &&
         std::string_view("P1 F1 D1 DL DC RL RC N1 N3 XX").find(line.substr(1, 2)) != std::string_view::npos;
}

}  // namespace

bool is_pir(const TextFile& file) {
  LineReader lines(file);
  if (!is_pir_header(lines.next_filled().value_or(""))) return false;
  // FASTA that kept PIR's names has neither titles nor stars.
  const std::string_view title = lines.next().value_or("");
  return file.text().find('*') != std::string_view::npos || title.empty() ||
         !std::ranges::all_of(title, [](char c) { return is_upper(c) || c == '-'; });
}

Records parse_pir(const TextFile& file) {
  Records records;
  LineReader lines(file);
  for (auto line = lines.next_filled(); line;) {
    if (!is_pir_header(*line)) throw lines.error("a PIR record begins with a line such as '>P1;name'");
    Record& record = add_record(records, trim(line->substr(4)), lines);
    lines.next();
    std::string_view joined;  // cat may have put the next header after the star
    while (joined.empty() && (line = lines.next_filled()) && !line->starts_with('>')) {
      if (line->size() > 1 && (*line)[1] == ';') continue;  // an annotation, such as C;Species
      const std::size_t header = std::min(line->find('>'), line->size());
      std::string residues(line->substr(0, header));
      std::ranges::replace(residues, '/', '-');  // Modeller's break between chains
      append_residues(record, residues, lines);
      joined = line->substr(header);
    }
    if (!record.sequence.residues.ends_with('*')) {
      throw file.error(record.line, fmt::format("PIR record {} is cut short: it needs a title line, residues and a '*'",
                                                quote(record.sequence.name)));
    }
    record.sequence.residues.pop_back();
    if (!joined.empty()) line = joined;
  }
  return records;
}

}  // namespace detail

void detail::write_pir(const RowSource& rows, Alphabet alphabet, const TextSink& sink) {
  constexpr std::size_t kWidth = 60;
  const std::vector<std::string> names = distinct_names(rows.names);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::string_view title = trim(std::string_view(rows.names[k].name).substr(identifier(rows.names[k]).size()));
    std::string text = fmt::format(">{};{}\n{}", alphabet == Alphabet::protein ? "P1" : "DL", names[k],
                                   title.empty() || title.starts_with('>') ? names[k] : title);
    const std::string row = rows.whole(k);
    for (std::size_t start = 0; start < row.size(); start += kWidth) text += '\n' + row.substr(start, kWidth);
    sink(text + "*\n");
  }
}

std::string to_pir(const MultipleAlignment& rows, Alphabet alphabet) {
  return detail::written_by(detail::write_pir, detail::RowSource::of(rows), alphabet);
}

}  // namespace robustalign
