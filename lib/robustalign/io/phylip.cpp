#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

namespace robustalign {

/// Relaxed: each row on one line, or in interleaved blocks of which only the first has names.
detail::Records detail::parse_phylip(const TextFile& file) {
  LineReader lines(file);
  const std::vector<std::string_view> heading = words(lines.next_filled().value_or(""));
  const std::int64_t count = to_integer(heading.at(0)).value_or(0);
  const std::int64_t columns = to_integer(heading.at(1)).value_or(0);
  if (count <= 0) throw lines.error("a PHYLIP file begins with its numbers of rows and columns");
  Records records;
  for (std::int64_t k = 0; const auto line = lines.next_filled(); ++k) {
    const std::size_t name_length = k < count ? std::min(line->find_first_of(" \t"), line->size()) : 0;
    if (k < count) add_record(records, line->substr(0, name_length), lines);
    append_residues(records[k % count], line->substr(name_length), lines);
  }
  for (const Record& record : records) {
    if (std::ssize(record.sequence.residues) == columns) continue;
    throw file.error(record.line, fmt::format("row {} has {} columns, and the PHYLIP header says {}",
                                              quote(record.sequence.name), record.sequence.residues.size(), columns));
  }
  if (std::ssize(records) != count)
    throw file.error(fmt::format("{} rows, and the PHYLIP header says {}", records.size(), count));
  return records;
}

std::string to_phylip(const MultipleAlignment& rows) {
  const std::vector<std::string> names = detail::distinct_names(rows, "()[]:;,");
  const std::size_t width = detail::widest(names) + 2;
  std::string text = fmt::format("{} {}\n", rows.size(), rows.empty() ? 0 : rows[0].residues.size());
  for (std::size_t k = 0; k < rows.size(); ++k) text += detail::pad(names[k], width) + rows[k].residues + '\n';
  return text;
}

}  // namespace robustalign
