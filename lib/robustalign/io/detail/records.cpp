#include <robustalign/io/detail/records.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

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
