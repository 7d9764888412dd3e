#include <robustalign/io/detail/records.hpp>

#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace robustalign::detail {
namespace {

constexpr std::size_t kMostRecords = 2'000'000;

void require_room(const Records& records, const TextFile& file) {
  if (records.size() < kMostRecords) return;
  throw LimitError(
      fmt::format("{}: more than {} records, the most that are read; split it", file.name(), kMostRecords));
}

}  // namespace

void Parsed::add_alignment(Records rows, const TextFile& file) {
  if (!records.empty() && !rows.empty()) further_starts.push_back(records.size());
  for (Record& row : rows) {
    require_room(records, file);
    records.push_back(std::move(row));
  }
}

InputError foreign(const TextFile& file, std::string_view kind) {
  return file.error(fmt::format("this seems to be {}, not a file of sequences such as FASTA", kind));
}

Record& add_record(Records& records, std::string_view name, const LineReader& lines) {
  return add_record(records, name, lines.file(), lines.number());
}

Record& add_record(Records& records, std::string_view name, const TextFile& file, std::size_t line) {
  require_room(records, file);
  return records.emplace_back(Record{{std::string(name), ""}, line});
}

void append_residues(Record& record, std::string_view text, const LineReader& lines) {
  append_residues(record, text, lines.file(), lines.number());
}

void append_residues(Record& record, std::string_view text, const TextFile& file, std::size_t line) {
  std::string& residues = record.sequence.residues;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    if (is_sequence_mark(c)) {
      residues += c == '.' || c == '~' ? '-' : c;
    } else if (!is_space(c) && !is_digit(c)) {
      throw file.error(line, fmt::format("{} cannot be part of a sequence (record {})",
                                         quote(first_character(text.substr(k))), quote(record.sequence.name)));
    }
  }
}

void drop_annotation_rows(Parsed& parsed) {
  std::erase_if(parsed.records, [&](const Record& record) {
    const std::string_view name = identifier(record.sequence);
    const bool annotates = name == "ss_pred" || name == "ss_conf" || name == "ss_dssp" || name == "sa_dssp" ||
                           (name.starts_with("Posterior") && std::ranges::none_of(record.sequence.residues, is_letter));
    if (annotates) parsed.notes.push_back(fmt::format("skipped the row {}, which is no sequence", quote(name)));
    return annotates;
  });
}

void require_one_length(std::span<const Record> records, const TextFile& file) {
  for (const Record& record : records) {
    const Sequence& first = records[0].sequence;
    if (record.sequence.residues.size() == first.residues.size()) continue;
    throw file.error(record.line,
                     fmt::format("this is no alignment, or it is cut short: row {} has {} columns, and row {} has {}",
                                 quote(record.sequence.name), record.sequence.residues.size(), quote(first.name),
                                 first.residues.size()));
  }
}

void require_length(std::span<const Record> records, std::int64_t columns, std::string_view source,
                    const TextFile& file) {
  for (const auto& [row, line] : records) {
    if (std::ssize(row.residues) == columns) continue;
    throw file.error(
        line, fmt::format("row {} has {} columns, and {} {}", quote(row.name), row.residues.size(), source, columns));
  }
}

Records BlockRows::take(const TextFile& file) {
  const std::size_t names = by_name_.size();
  const auto name = [](const Record& record) -> const std::string& { return record.sequence.name; };
  // Blocks that ran together read as one block, whose names repeat with a period of `names`.
  if (names > 1 && names < records_.size() && records_.size() % names == 0 &&
      std::ranges::equal(std::span(records_).subspan(names), std::span(records_).first(records_.size() - names), {},
                         name, name)) {
    throw file.error(records_[names].line,
                     "all names come again with no blank line before them; part the blocks by blank lines");
  }
  return std::move(records_);
}

void BlockRows::add(std::string_view name, std::string_view residues, const LineReader& lines) {
  Named& named = by_name_[name];
  if (std::exchange(named.block, block_) != block_) named.seen_in_block = 0;
  if (named.seen_in_block == named.rows.size()) {
    named.rows.push_back(records_.size());
    add_record(records_, name, lines);
  }
  append_residues(records_[named.rows[named.seen_in_block++]], residues, lines);
}

}  // namespace robustalign::detail
