// A2M and A3M: FASTA in which upper case and '-' make the match columns, and lower case is inserted between them.
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/row_source.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign {
namespace detail {
namespace {

std::size_t match_columns(const Record& record) {
  const std::string& row = record.sequence.residues;
  return row.size() - static_cast<std::size_t>(std::ranges::count_if(row, is_lower));
}

/// Rows of one length are aligned FASTA unless a column mixes the cases.
bool is_aligned_as_written(const Records& records) {
  const std::size_t width = records[0].sequence.residues.size();
  std::vector<unsigned> cases(width);
  for (const Record& record : records) {
    const std::string& row = record.sequence.residues;
    if (row.size() != width) return false;
    for (std::size_t k = 0; k < width; ++k) cases[k] |= (is_upper(row[k]) ? 1U : 0U) | (is_lower(row[k]) ? 2U : 0U);
  }
  return std::ranges::count(cases, 3U) == 0;
}

/// Calls `visit(k, inserted, match)` for each match column k, from 0, and once more for what follows the last.
void for_each_match(std::string_view row, const auto& visit) {
  for (std::size_t k = 0;; ++k) {
    const auto inserted = static_cast<std::size_t>(std::ranges::find_if_not(row, is_lower) - row.begin());
    visit(k, row.substr(0, inserted), row.substr(inserted, 1));
    if (inserted == row.size()) return;
    row.remove_prefix(inserted + 1);
  }
}

void write_with_inserts(const RowSource& rows, const std::vector<bool>& is_match, std::string_view padding,
                        const TextSink& sink) {
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::string row = rows.whole(k);
    Sequence marked{rows.names[k].name};
    std::string& residues = marked.residues;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const char letter = row[column];
      const bool unknown = letter == '?' || letter == '*';  // these have no lower case
      if (is_match.at(column)) {
        residues += to_upper(letter);
      } else if (letter == '-') {
        residues += padding;
      } else {
        residues += unknown ? 'x' : to_lower(letter);
      }
    }
    sink(to_fasta({&marked, 1}));
  }
}

}  // namespace

void open_insert_columns(Parsed& parsed, const TextFile& file) {
  Records& records = parsed.records;
  const std::size_t matches = match_columns(records[0]);
  if (matches == 0 || !std::ranges::all_of(records, [&](const Record& row) { return match_columns(row) == matches; }))
    return;
  std::string name = to_lower(file.name());
  for (const std::string_view packed : {".gz", ".bz2", ".xz", ".zst"}) {
    if (name.ends_with(packed)) name.resize(name.size() - packed.size());
  }
  const bool declared = name.ends_with(".a2m") || name.ends_with(".a3m");
  if (!declared && is_aligned_as_written(records)) return;

  // room[k] is the longest insertion before match column k, from 0. Shorter ones are padded on the right.
  std::vector<std::size_t> room(matches + 1);
  for (const Record& record : records) {
    for_each_match(record.sequence.residues, [&](std::size_t k, std::string_view inserted, auto) {
      room[k] = std::max(room[k], inserted.size());
    });
  }
  std::size_t width = matches;
  for (const std::size_t columns : room) width += columns;
  if (width == matches) return;
  if (width > kLargestFile / records.size()) {
    throw LimitError(fmt::format("{}: with its insertions, this A3M alignment has {} rows of {} columns; split it",
                                 file.name(), records.size(), width));
  }
  for (Record& record : records) {
    std::string row;
    row.reserve(width);
    for_each_match(record.sequence.residues, [&](std::size_t k, std::string_view inserted, std::string_view match) {
      row.append(inserted).append(room[k] - inserted.size(), '-').append(match);
    });
    record.sequence.residues = std::move(row);
  }
  parsed.notes.emplace_back("read as A2M or A3M: lower-case letters are insertions");
}

}  // namespace detail

void detail::write_a2m(const RowSource& rows, const TextSink& sink) {
  std::vector<std::size_t> gaps(rows.width);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::string row = rows.whole(k);
    for (std::size_t column = 0; column < rows.width; ++column) gaps[column] += row.at(column) == '-' ? 1 : 0;
  }
  std::vector<bool> is_match(rows.width);
  for (std::size_t column = 0; column < rows.width; ++column) is_match[column] = 2 * gaps[column] <= rows.size();
  write_with_inserts(rows, is_match, ".", sink);
}

void detail::write_a3m(const RowSource& rows, const TextSink& sink) {
  std::vector<bool> is_match;
  for (const char letter : rows.size() == 0 ? "" : rows.whole(0)) is_match.push_back(letter != '-');
  write_with_inserts(rows, is_match, "", sink);
}

std::string to_a2m(const MultipleAlignment& rows) {
  return detail::written_by(detail::write_a2m, detail::RowSource::of(rows));
}

std::string to_a3m(const MultipleAlignment& rows) {
  return detail::written_by(detail::write_a3m, detail::RowSource::of(rows));
}

}  // namespace robustalign
