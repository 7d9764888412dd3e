#include <robustalign/io/detail/records.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace robustalign::detail {

Record& add_record(Records& records, std::string_view name, const LineReader& lines) {
  if (records.size() == kMostRecords) {
    throw LimitError(
        fmt::format("{}: more than {} records, the most that are read; split it", lines.file().name(), kMostRecords));
  }
  return records.emplace_back(Record{{std::string(name), ""}, lines.number()});
}

void append_residues(Record& record, std::string_view text, const LineReader& lines) {
  std::string& residues = record.sequence.residues;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    if (is_letter(c) || c == '*') {
      residues += c;
    } else if (c == '-' || c == '.' || c == '~') {
      residues += '-';
    } else if (!is_space(c) && !is_digit(c)) {
      throw lines.error(fmt::format("{} cannot be part of a sequence (record {})",
                                    quote(first_character(text.substr(k))), quote(record.sequence.name)));
    }
  }
}

void require_one_length(const Records& records, const TextFile& file) {
  for (const Record& record : records) {
    const Sequence& first = records[0].sequence;
    if (record.sequence.residues.size() == first.residues.size()) continue;
    throw file.error(record.line,
                     fmt::format("this is no alignment, or it is cut short: row {} has {} columns, and row {} has {}",
                                 quote(record.sequence.name), record.sequence.residues.size(), quote(first.name),
                                 first.residues.size()));
  }
}

Records BlockRows::take(const TextFile& file) {
  const std::size_t names = by_name_.size();
  const auto name = [](const Record& record) -> const std::string& { return record.sequence.name; };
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
