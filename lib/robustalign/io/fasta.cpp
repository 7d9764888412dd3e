#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign {
namespace detail {
namespace {

/// Where a Newick tree begins in a line of residues, if it runs to the end of the file, as HyPhy writes it.
std::size_t start_of_last_tree(std::string_view line, const TextFile& file) {
  const std::size_t start = line.find('(');
  if (start == std::string_view::npos || line.find('>') < start) return std::string_view::npos;
  const std::string_view rest = trim(file.text().substr(static_cast<std::size_t>(&line[start] - file.text().data())));
  const bool is_tree = rest.find(',') != std::string_view::npos && rest.find('>') == std::string_view::npos &&
                       std::ranges::count(rest, '(') == std::ranges::count(rest, ')') &&
                       (rest.ends_with(';') || rest.ends_with(')'));
  return is_tree ? start : std::string_view::npos;
}

}  // namespace

Parsed parse_fasta(const TextFile& file) {
  Parsed parsed;
  parsed.may_hide_inserts = true;
  Records& records = parsed.records;
  LineReader lines(file);
  bool has_body = false;
  while (const auto filled = lines.next_filled()) {
    const std::string cell = filled->starts_with('"') ? unquoted(*filled) : "";
    const std::string_view line = cell.empty() ? *filled : trim(cell);
    if (line.starts_with(';') || line.starts_with('#')) continue;
    // A header can follow residues on their line, where cat joined a file that had no last newline.
    const std::size_t header = std::min(line.find('>'), line.size());
    if (header > 0) {
      if (records.empty()) throw lines.error("text comes before the first header; remove it, or give it a '>' line");
      const std::size_t tree = cell.empty() ? start_of_last_tree(line, file) : std::string_view::npos;
      const std::string_view residues = line.substr(0, std::min(header, tree));
      append_residues(records.back(), residues, lines);
      parsed.may_hide_inserts &= residues.find('.') == std::string_view::npos;
      has_body = true;
      if (tree != std::string_view::npos) {
        parsed.notes.push_back(fmt::format("skipped the tree after the last record, on line {}", lines.number()));
        break;
      }
    }
    if (header < line.size()) add_record(records, trim(line.substr(header + 1)), lines);
  }
  if (has_body && std::ranges::all_of(records, [](const Record& record) { return record.sequence.residues.empty(); }))
    throw foreign(file, "QUAL, with numbers in place of residues");
  drop_annotation_rows(parsed);
  return parsed;
}

}  // namespace detail

std::string to_fasta(std::span<const Sequence> sequences) {
  std::string text;
  for (const Sequence& sequence : sequences) {
    text.append(">").append(sequence.name).append("\n").append(sequence.residues).append("\n");
  }
  return text;
}

}  // namespace robustalign
