// Names and sequences in columns, as a spreadsheet saves them, or in blocks, as SELEX and PSI-BLAST have them.
#include <robustalign/io/detail/plain_text.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::detail {
namespace {

using Cells = std::vector<std::string>;

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  if (separator == ' ') {
    for (const std::string_view word : words(line)) cells.emplace_back(word);
    return cells;
  }
  bool in_quotes = false;
  for (std::size_t start = 0, k = 0; k <= line.size(); ++k) {
    if (k < line.size() && line[k] == '"' && line[start] == '"') in_quotes = !in_quotes;
    if (k < line.size() && (line[k] != separator || in_quotes)) continue;
    cells.emplace_back(trim(unquoted(trim(line.substr(start, k - start)))));
    start = k + 1;
  }
  return cells;
}

/// One run of residues, or groups of ten. Words such as "Homo sapiens" and "Human" are not.
bool could_be_sequence(std::string_view cell) {
  const Lettering lettering(cell);
  const std::size_t space = cell.find(' ');
  constexpr std::size_t kGroup = 10;
  if (!lettering.clean || (space != std::string_view::npos && space != kGroup)) return false;
  const bool capitalised = is_upper(cell[0]) && lettering.lower && std::ranges::none_of(cell.substr(1), is_upper);
  return !capitalised || cell.size() > 2 * kGroup;
}

/// How many lines stand over a row of headings; 0 if one of them could hold a sequence.
std::size_t title_lines(std::span<const PlainLine> lines, char separator) {
  constexpr std::size_t kMost = 5;
  for (std::size_t k = 0; k <= kMost && k + 1 < lines.size(); ++k) {
    const Cells cells = cells_of(lines[k].text, separator);
    if (cells.size() > 1 && std::ranges::any_of(cells, heads_sequences) && !cells[0].empty() && !cells[1].empty())
      return k;
    if (std::ranges::any_of(cells, could_be_sequence)) break;
  }
  return 0;
}

class SequenceTable {
 public:
  SequenceTable(const TextFile& file, std::span<const PlainLine> lines, char separator) : file_(file), lines_(lines) {
    for (const PlainLine& line : lines) rows_.push_back(cells_of(line.text, separator));
    has_heading_ = rows_.size() > 1 && std::ranges::any_of(rows_[0], heads_sequences) &&
                   !std::ranges::equal(rows_[0], rows_[1], {}, heads_sequences, heads_sequences);
  }

  std::optional<Parsed> read(bool parted_by_spaces) {
    if (parted_by_spaces &&
        !std::ranges::all_of(rows_, [&](const Cells& row) { return row.size() == rows_[0].size(); }))
      return std::nullopt;
    constexpr std::size_t kMostUnheadedWords = 3;  // more are some program's report
    if (parted_by_spaces && !has_heading_ && rows_[0].size() > kMostUnheadedWords) return std::nullopt;
    const std::optional<std::size_t> column = has_heading_ ? headed_column() : likeliest_column();
    if (!column) return std::nullopt;
    if (!has_heading_ && rows_.size() > 1) {
      const std::string_view first = cell(0, *column);
      has_heading_ = !could_be_sequence(first) ||
                     (first.size() < cell(1, *column).size() && Lettering(cell(1, *column)).sets_apart(first));
      constexpr std::size_t kLongestHeading = 30;
      if (has_heading_ && first.size() > kLongestHeading) has_heading_ = false;  // a sequence with a fault
    }
    const std::size_t names = name_column(*column);
    Parsed parsed(records(names, *column, parted_by_spaces));
    parsed.notes.push_back(fmt::format("read a table with names in column {} and sequences in column {}{}", names + 1,
                                       *column + 1,
                                       has_heading_ ? fmt::format(", headed {}", quote(cell(0, *column))) : ""));
    return parsed;
  }

 private:
  std::string_view cell(std::size_t row, std::size_t column) const {
    return column < rows_[row].size() ? std::string_view(rows_[row][column]) : "";
  }

  InputError two_columns(std::size_t one, std::size_t other) const {
    return file_.error(
        fmt::format("this seems to be a table, and both column {} and column {} could hold the "
                    "sequences; head one of them, and no other, 'sequence'",
                    std::min(one, other) + 1, std::max(one, other) + 1));
  }

  std::size_t headed_column() const {
    const Cells& heading = rows_[0];
    const auto found = std::ranges::find_if(heading, heads_sequences);
    const auto other = std::find_if(found + 1, heading.end(), heads_sequences);
    const auto index = [&](auto place) { return static_cast<std::size_t>(place - heading.begin()); };
    if (other != heading.end()) throw two_columns(index(found), index(other));
    return index(found);
  }

  /// Of the columns that could hold sequences, the only one in upper case or of bases, or by far the longest.
  std::optional<std::size_t> likeliest_column() const {
    std::vector<std::string> texts;
    std::vector<std::size_t> candidates;
    for (std::size_t column = 0; column < rows_[0].size(); ++column) {
      std::string& text = texts.emplace_back();
      std::size_t row = rows_.size() > 1 ? 1 : 0;  // the first may be a heading
      for (; row < rows_.size() && could_be_sequence(cell(row, column)); ++row) text += cell(row, column);
      if (row == rows_.size() && text.size() >= rows_.size()) candidates.push_back(column);
    }
    if (candidates.empty()) return std::nullopt;
    const std::size_t best = std::ranges::max(candidates, {}, [&](std::size_t k) { return texts[k].size(); });
    const Lettering lettering(texts[best]);
    constexpr std::size_t kLongestWord = 15;
    if (lettering.lower && !lettering.nucleotide && texts[best].size() < kLongestWord * rows_.size() &&
        std::ranges::all_of(candidates, [&](std::size_t k) { return Lettering(texts[k]).lower; })) {
      return std::nullopt;  // prose
    }
    for (const std::size_t other : candidates) {
      if (other == best) continue;
      const Lettering rival(texts[other]);
      const bool plainer = (rival.lower && !lettering.lower) || (lettering.nucleotide && !rival.nucleotide);
      if (!plainer && 2 * texts[other].size() > texts[best].size()) throw two_columns(best, other);
    }
    return best;
  }

  std::size_t name_column(std::size_t sequences) const {
    for (std::size_t column = 0; has_heading_ && column < rows_[0].size(); ++column) {
      const std::string heading = to_lower(rows_[0][column]);
      for (const std::string_view word : words(heading, "_")) {
        if (column != sequences && (word == "name" || word == "id" || word == "accession" || word == "entry"))
          return column;
      }
    }
    return sequences == 0 ? 1 : 0;
  }

  Records records(std::size_t names, std::size_t sequences, bool may_have_blocks) const {
    Records records;
    const std::size_t first = has_heading_ ? 1 : 0;
    std::size_t block = 0;  // its number of rows, once the first name has come again after a blank line
    for (std::size_t row = first; row < rows_.size(); ++row) {
      const std::string_view name = cell(row, names);
      if (may_have_blocks && block == 0 && lines_[row].after_blank && row > first && name == cell(first, names))
        block = records.size();
      if (block == 0) add_record(records, name, file_, lines_[row].number);
      Record& record = block == 0 ? records.back() : records[(row - first) % block];
      if (record.sequence.name != name)
        throw file_.error(lines_[row].number, "this seems to be SELEX, and its blocks have different rows");
      if (std::ranges::any_of(cell(row, sequences), is_digit))
        throw file_.error(lines_[row].number,
                          fmt::format("{} in the table is no sequence", quote(cell(row, sequences))));
      append_residues(record, cell(row, sequences), file_, lines_[row].number);
    }
    return records;
  }

  const TextFile& file_;
  std::span<const PlainLine> lines_;
  std::vector<Cells> rows_;
  bool has_heading_ = false;
};

}  // namespace

std::optional<Parsed> parse_sequence_table(const TextFile& file, std::span<const PlainLine> lines) {
  if (lines.size() > 1 && lines[0].text.starts_with("sep=")) lines = lines.subspan(1);  // Excel's hint
  for (const char separator : {'\t', ';', ',', ' '}) {
    const auto is_parted = [&](const PlainLine& line) { return line.text.find(separator) != std::string_view::npos; };
    if (!is_parted(lines.back())) continue;
    if (const std::size_t title = separator == ' ' ? 0 : title_lines(lines, separator); title > 0) {
      std::optional<Parsed> parsed = SequenceTable(file, lines.subspan(title), separator).read(false);
      if (parsed) parsed->notes.push_back(fmt::format("skipped what comes before line {}", lines[title].number));
      return parsed;
    }
    if (!is_parted(lines.front())) continue;
    if (auto parsed = SequenceTable(file, lines, separator).read(separator == ' ')) return parsed;
  }
  if (lines.size() > 1 && std::ranges::all_of(lines, [](const PlainLine& line) {
        return line.text.find_first_of("\t;,") != std::string_view::npos;
      })) {
    throw file.error(
        "this seems to be a table, and no column has a sequence in every row; head that column 'sequence'");
  }
  return std::nullopt;
}

}  // namespace robustalign::detail
