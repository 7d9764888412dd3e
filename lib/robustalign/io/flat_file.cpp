// GenBank, EMBL and UniProt entries, which differ only in their keywords.
#include <robustalign/io/detail/records.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

namespace robustalign::detail {
namespace {

bool begins_entry(std::string_view line) {
  return line.starts_with("LOCUS ") || line.starts_with("ID   ");
}

/// The files of a GenBank release have a page of notices before their entries.
bool begins_release(std::string_view line) {
  return line.ends_with("Genetic Sequence Data Bank");
}

/// The number before "bp" or "aa" in a LOCUS, ID or SQ line.
std::optional<std::int64_t> stated_length(std::string_view line) {
  const std::vector<std::string_view> fields = words(line, ";.");
  for (std::size_t k = 1; k < fields.size(); ++k) {
    const std::string unit = to_lower(fields[k]);
    if ((unit == "bp" || unit == "aa") && to_integer(fields[k - 1])) return to_integer(fields[k - 1]);
  }
  return std::nullopt;
}

}  // namespace

bool is_flat_file(const TextFile& file) {
  const std::string_view first = LineReader(file).next_filled().value_or("");
  return (begins_entry(first) && (first[0] == 'L' || file.text().find("\nSQ") != std::string_view::npos ||
                                  first.find(';') != std::string_view::npos)) ||
         begins_release(first);
}

Records parse_flat_file(const TextFile& file) {
  Records records;
  LineReader lines(file);
  for (auto line = lines.next_filled(); line;) {
    if (begins_release(*line)) {
      while (line && !begins_entry(*line)) line = lines.next_filled();
      continue;
    }
    const std::vector<std::string_view> fields = words(*line, ";");
    if (!begins_entry(*line) || fields.size() < 2)
      throw lines.error("an entry must begin with LOCUS or ID, and a name");
    Record& record = add_record(records, fields[1], lines);
    const std::optional<std::int64_t> length = stated_length(*line);
    bool in_sequence = false;
    while ((line = lines.next_filled()) && !line->starts_with("//") && !begins_entry(lines.untrimmed())) {
      if (in_sequence) append_residues(record, *line, lines);
      in_sequence |= lines.untrimmed().starts_with("ORIGIN") || lines.untrimmed().starts_with("SQ ");
    }
    if (!line || !line->starts_with("//")) {
      throw lines.error(fmt::format("entry {} is cut short: it does not end with //", quote(record.sequence.name)));
    }
    if (in_sequence && length && *length != std::ssize(record.sequence.residues)) {
      throw lines.error(fmt::format("entry {} has {} residues, and its first line says {}", quote(record.sequence.name),
                                    record.sequence.residues.size(), *length));
    }
    line = line->size() > 2 ? line->substr(2) : lines.next_filled();  // cat may have joined the next entry on
  }
  return records;
}

}  // namespace robustalign::detail
