// A PHYLIP file does not say which of its forms it has, so each is tried against the header's two numbers.
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/row_source.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign {
namespace detail {
namespace {

constexpr std::size_t kStrictName = 10;

struct Header {
  std::size_t rows = 0;
  std::size_t columns = 0;
  /// In lower case.
  std::string options;

  bool has(char option) const { return options.find(option) != std::string::npos; }
};

std::optional<Header> header_of(std::string_view line) {
  const std::vector<std::string_view> fields = words(line.substr(0, 200));
  if (fields.size() < 2) return std::nullopt;
  const std::optional<std::int64_t> rows = to_integer(fields[0]);
  const std::optional<std::int64_t> columns = to_integer(fields[1]);
  if (!rows || !columns || *rows < 0 || *columns < 0) return std::nullopt;
  Header header{static_cast<std::size_t>(*rows), static_cast<std::size_t>(*columns)};
  for (const std::string_view field : std::span(fields).subspan(2)) header.options += to_lower(field);
  if (header.options.size() > 4 || header.options.find_first_not_of("iscgpwu") != std::string::npos)
    return std::nullopt;
  return header;
}

struct Line {
  /// With its leading spaces, which count in a strict name.
  std::string_view text;
  std::size_t number = 0;
};
using Lines = std::span<const Line>;

bool is_ruler(const Line& line) {
  return has_only_numbers(line.text);
}

/// A relaxed name ends at a space, a strict one after ten characters, and PAML's at two spaces.
enum class Naming { relaxed, strict, paml };

struct Form {
  Naming naming;
  bool interleaved;
  /// Whether position numbers stand among the residues.
  bool numbered;
};

/// One try at a data set. The rows keep their dots.
class Reading {
 public:
  Reading(Lines lines, Header header, Form form) : rest_(lines), header_(std::move(header)), form_(form) {
    fits_ = form.interleaved ? read_interleaved() : read_sequential();
  }

  bool fits() const { return fits_; }
  Lines rest() const { return rest_; }
  Records& records() { return records_; }
  /// Throws the reason why it does not fit.
  [[noreturn]] void fail(const TextFile& file) const {
    if (!stray_.empty()) throw file.error(line_, fmt::format("{} cannot be part of a PHYLIP row", quote(stray_)));
    require_length(records_, header_.columns, "the PHYLIP header says", file);
    throw file.error(fmt::format("{} rows, and the PHYLIP header says {}", records_.size(), header_.rows));
  }

 private:
  bool is_full(const Record& row) const { return row.sequence.residues.size() == header_.columns; }

  std::optional<std::string_view> take(bool skip_rulers) {
    while (skip_rulers && !rest_.empty() && is_ruler(rest_[0])) rest_ = rest_.subspan(1);
    if (rest_.empty()) return std::nullopt;
    const Line& line = rest_[0];
    rest_ = rest_.subspan(1);
    line_ = line.number;
    return line.text;
  }

  bool append(Record& row, std::string_view text) {
    for (std::size_t k = 0; k < text.size(); ++k) {
      if (is_sequence_mark(text[k])) {
        row.sequence.residues += text[k];
      } else if (!is_space(text[k]) && !(form_.numbered && is_digit(text[k]))) {
        stray_ = first_character(text.substr(k));
        return false;
      }
    }
    return row.sequence.residues.size() <= header_.columns;
  }

  bool begin_row() {
    std::optional<std::string_view> line = take(false);
    if (!line) return false;
    std::size_t end = kStrictName;
    if (form_.naming != Naming::strict) {
      line = trim(*line);
      end = std::min(line->find('\t'), line->find(form_.naming == Naming::paml ? "  " : " "));
    }
    end = std::min(end, line->size());
    const std::string_view name = trim(line->substr(0, end));
    return append(records_.emplace_back(Record{{std::string(name), ""}, line_}), line->substr(end)) && !name.empty();
  }

  bool continue_row(Record& row) {
    std::optional<std::string_view> line = take(true);
    if (!line) return false;
    const std::string& name = row.sequence.name;
    if (form_.interleaved && line->starts_with(name + "  ")) line->remove_prefix(name.size());
    return append(row, *line);
  }

  bool read_sequential() {
    while (records_.size() < header_.rows) {
      if (!begin_row()) return false;
      while (!is_full(records_.back())) {
        if (!continue_row(records_.back())) return false;
      }
    }
    return true;
  }

  bool read_interleaved() {
    while (records_.size() < header_.rows) {
      if (!begin_row()) return false;
    }
    while (!is_full(records_[0])) {
      if (!std::ranges::all_of(records_, [&](Record& row) { return continue_row(row); })) return false;
    }
    return std::ranges::all_of(records_, [&](const Record& row) { return is_full(row); });
  }

  Lines rest_;
  Header header_;
  Form form_;
  Records records_;
  std::size_t line_ = 0;
  std::string_view stray_;
  bool fits_ = false;
};

/// PAML's files go on with trees and remarks. A row that the header did not count is no such thing.
bool may_follow_rows(Lines rest, const Header& header) {
  if (rest.empty() || header_of(rest[0].text) || trim(rest[0].text).starts_with('(')) return true;
  if ((rest.data() - 1)->number + 1 == rest[0].number && !is_ruler(rest[0]) && !rest[0].text.starts_with("//"))
    return false;
  return std::ranges::none_of(rest.first(std::min<std::size_t>(rest.size(), 2)), [&](const Line& line) {
    const std::vector<std::string_view> fields = words(line.text);
    const std::string_view last = fields.size() > 2 ? fields[fields.size() - 2] : fields.back();
    return std::ranges::all_of(last, is_sequence_mark) && last.size() >= std::min(header.columns, kStrictName);
  });
}

/// The first naming that fits wins, without position numbers before with them. If it fits both interleaved and
/// sequential, with different residues, the header's I or S must decide.
Reading read_data_set(Lines lines, const Header& header, const TextFile& file) {
  const auto residues = [](const Record& row) -> const std::string& { return row.sequence.residues; };
  std::optional<Reading> uncounted;
  for (const bool numbered : {false, true}) {
    for (const Naming naming : {Naming::relaxed, Naming::strict, Naming::paml}) {
      std::optional<Reading> found;
      for (const bool interleaved : {true, false}) {
        Reading reading(lines, header, {naming, interleaved, numbered});
        if (!reading.fits()) continue;
        if (!may_follow_rows(reading.rest(), header)) {
          uncounted = std::move(reading);
        } else if (!found || header.has('s')) {
          found = std::move(reading);
        } else if (!header.has('i') &&
                   !std::ranges::equal(found->records(), reading.records(), {}, residues, residues)) {
          throw file.error("this PHYLIP file could be interleaved or sequential; add I or S to its first line");
        }
      }
      if (found) return std::move(*found);
    }
  }
  if (uncounted) {
    throw file.error(uncounted->rest()[0].number, fmt::format("more follows the {} rows of {} columns that the PHYLIP "
                                                              "header says",
                                                              header.rows, header.columns));
  }
  Reading(lines, header, {Naming::relaxed, !header.has('s'), true}).fail(file);
}

/// Dots stand for the first row's letter, unless that row has dots too: then they are gaps.
bool resolve_dots(Records& records) {
  const std::string first = records[0].sequence.residues;
  const bool matches = first.find('.') == std::string::npos;
  bool any = false;
  for (Record& record : records) {
    std::string& row = record.sequence.residues;
    for (std::size_t k = 0; k < row.size(); ++k) {
      any |= row[k] == '.';
      if (row[k] == '.' && matches) row[k] = first[k];
      if (row[k] == '.' || row[k] == '~') row[k] = '-';
    }
  }
  return any && matches;
}

}  // namespace

bool is_phylip(const TextFile& file) {
  const std::optional<Header> header = header_of(LineReader(file).next_filled().value_or(""));
  // "10 20" over too few lines for ten rows is the ruler of a short sequence, as UniProt shows it.
  return header && (header->rows != 10 || header->columns != 20 || std::ranges::count(file.text(), '\n') >= 10);
}

Parsed parse_phylip(const TextFile& file) {
  std::vector<Line> all;
  for (LineReader reader(file); reader.next_filled();) all.push_back({reader.untrimmed(), reader.number()});
  Parsed parsed;
  bool dotted = false;
  Lines lines = all;
  while (const std::optional<Header> header = lines.empty() ? std::nullopt : header_of(lines[0].text)) {
    if (!parsed.records.empty() && lines.size() > 1 && trim(lines[1].text).starts_with('(')) break;  // counts trees
    if (header->rows == 0 || header->columns == 0)
      throw file.error(lines[0].number, "a PHYLIP file begins with its numbers of rows and columns");
    if (header->has('p')) throw foreign(file, "PAML's PHYLIP of site patterns (option P)");
    lines = lines.subspan(1);
    if (header->has('g') && !lines.empty() && trim(lines[0].text).starts_with("G ")) {  // which gene each site is of
      lines = Lines(std::find_if_not(lines.begin() + 1, lines.end(), is_ruler), lines.end());
    }
    Reading reading = read_data_set(lines, *header, file);
    dotted |= resolve_dots(reading.records());
    parsed.add_alignment(std::move(reading.records()), file);
    lines = reading.rest();
  }
  if (dotted) parsed.notes.emplace_back("took each '.' for the letter of the first row");
  if (!lines.empty())
    parsed.notes.push_back(fmt::format("skipped what follows the rows, from line {}", lines[0].number));
  return parsed;
}

}  // namespace detail

void detail::write_phylip(const RowSource& rows, const TextSink& sink) {
  const std::vector<std::string> names = distinct_names(rows.names, kTreePunctuation);
  // PAML needs two spaces after a name, and strict readers take the first ten or eleven characters for it.
  const std::size_t width = std::max(widest(names) + 2, kStrictName + 1);
  sink(fmt::format("{} {}\n", rows.size(), rows.width));
  for (std::size_t k = 0; k < rows.size(); ++k) sink(pad(names[k], width) + rows.whole(k) + '\n');
}

std::string to_phylip(const MultipleAlignment& rows) {
  return detail::written_by(detail::write_phylip, detail::RowSource::of(rows));
}

}  // namespace robustalign
