#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace robustalign {
namespace detail {
namespace {

/// Whether the line could belong to a sequence with no header. Prose and tables, whose letters
/// would pass for residues, have words that grow longer, or numbers within words.
bool is_bare_sequence_line(std::string_view line) {
  std::size_t last_length = line.size();
  for (const std::string_view word : words(line)) {
    if (std::ranges::all_of(word, is_digit)) continue;
    if (std::ranges::any_of(word, is_digit) || word.size() > last_length) return false;
    last_length = word.size();
  }
  return true;
}

}  // namespace

Records parse_fasta(const TextFile& file) {
  Records records;
  bool bare = false;
  LineReader lines(file);
  while (const auto filled = lines.next_filled()) {
    const std::string cell = filled->starts_with('"') ? unquoted(*filled) : "";
    const std::string_view line = cell.empty() ? *filled : trim(cell);
    if (line.starts_with(';') || line.starts_with('#')) continue;
    // A header can follow residues on their line, where cat joined a file that had no last newline.
    const std::size_t header = std::min(line.find('>'), line.size());
    if (header > 0) {
      if (records.empty()) {
        bare = true;
        add_record(records, std::filesystem::path(file.name()).stem().string(), lines);
      }
      append_residues(records.back(), line.substr(0, header), lines);
      if (bare && !is_bare_sequence_line(line.substr(0, header))) {
        throw lines.error(
            fmt::format("{} is neither a sequence nor a FASTA header, which begins with '>'", quote(line)));
      }
    }
    if (header == line.size()) continue;
    if (bare) throw file.error(records[0].line, "text comes before the first header; remove it, or give it a '>' line");
    add_record(records, trim(line.substr(header + 1)), lines);
  }
  return records;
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
