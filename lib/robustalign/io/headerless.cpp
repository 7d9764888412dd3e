// Text with no marks of a format. Any letters pass for residues, so each reading needs evidence from the layout.
#include <robustalign/io/detail/plain_text.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::detail {
namespace {

using PlainLines = std::span<const PlainLine>;

bool is_number(std::string_view word) {
  return std::ranges::all_of(word, is_digit);
}

std::size_t residue_count_of(const PlainLine& line) {
  return static_cast<std::size_t>(std::ranges::count_if(line.text, is_sequence_mark));
}

/// Residues in one run or in groups of one size, with any position numbers. Prose and tables have uneven words.
bool is_sequence_line(const PlainLine& line) {
  std::vector<std::string_view> groups = words(line.text);
  std::erase_if(groups, is_number);
  for (std::size_t k = 0; k < groups.size(); ++k) {
    if (!std::ranges::all_of(groups[k], is_sequence_mark) || groups[k].size() > groups[0].size()) return false;
    if (k + 1 < groups.size() && groups[k].size() != groups[0].size()) return false;
  }
  if (groups.size() != 2) return true;
  constexpr std::size_t kUsualGroup = 10;
  return line.text.find('\t') == std::string_view::npos && !Lettering(groups[0]).sets_apart(groups[1]) &&
         !Lettering(groups[1]).sets_apart(groups[0]) && groups[0].size() <= kUsualGroup;
}

/// How many lines have a number; nothing if the numbers do not count the residues, and so are names.
std::optional<std::size_t> position_numbers(PlainLines lines) {
  // Positions differ from the count of residues before them by one constant, wherever they stand in their lines.
  std::vector<std::int64_t> offsets;
  std::int64_t before = 0;
  for (const PlainLine& line : lines) {
    bool found = false;
    for (const std::string_view word : words(line.text)) {
      if (!is_number(word)) {
        before += std::ssize(word);
      } else if (!std::exchange(found, true)) {
        offsets.push_back(to_integer(word).value_or(0) - before);
      }
    }
  }
  const std::size_t count = offsets.size();
  if (count > 2) offsets.pop_back();  // the last ruler may give the length
  return std::ranges::adjacent_find(offsets, std::not_equal_to{}) == offsets.end() ? std::optional(count)
                                                                                   : std::nullopt;
}

std::vector<std::size_t> widths_of(PlainLines lines) {
  std::vector<std::size_t> widths;
  for (const PlainLine& line : lines) {
    if (const std::size_t width = residue_count_of(line); width > 0) widths.push_back(width);
  }
  return widths;
}

bool is_wrapped(std::span<const std::size_t> widths) {
  return widths.size() < 2 || (widths.back() <= widths[0] &&
                               std::all_of(widths.begin(), widths.end() - 1, [&](auto w) { return w == widths[0]; }));
}

bool is_usual_width(std::size_t width) {
  return width >= 50 && width <= 200 && width % 10 == 0;
}

class HeaderlessReader {
 public:
  explicit HeaderlessReader(const TextFile& file) : file_(file), stem_(file.stem()) {
    LineReader reader(file);
    bool after_blank = false;
    while (auto line = reader.next()) {
      if (line->starts_with(';') || line->starts_with('#')) {
        comment_mark_ = line->starts_with("# ") ? ' ' : line->front();
        parted_by_comments_ |= !lines_.empty() && !line->starts_with("#=");
      } else if (line->find_first_not_of(",; \t") == std::string_view::npos) {
        after_blank = true;
      } else {
        if (line->size() > 2 && line->starts_with('"') && line->find('"', 1) == line->size() - 1)
          line = line->substr(1, line->size() - 2);
        if (reader.untrimmed().starts_with('\t') && line->find('\t') != std::string_view::npos)
          line = reader.untrimmed();  // the first cell is empty
        lines_.push_back({*line, reader.number(), std::exchange(after_blank, false)});
      }
    }
  }

  Parsed read() const {
    if (lines_.empty()) return {};
    refuse_three_letter_code();
    const bool all_residues = std::ranges::all_of(lines_, is_sequence_line);
    const std::optional<std::size_t> numbers = all_residues ? position_numbers(lines_) : std::nullopt;
    if (numbers && !parted_by_comments_ && !heads_sequences(lines_[0].text)) {
      if (auto one = bare(*numbers)) return std::move(*one);
    }
    if (auto table = parse_sequence_table(file_, lines_)) return std::move(*table);
    if (comment_mark_ == ';') throw foreign(file_, "IntelliGenetics (IG) or MASE");
    if (parted_by_comments_ && comment_mark_ == '#') throw foreign(file_, "GDE, with '#' before its names");
    if (parted_by_comments_) throw ambiguous("comments part this text, and it has no FASTA header");
    if (lines_.size() > 1 && heads_sequences(lines_[0].text)) return one_to_a_line(PlainLines(lines_).subspan(1));
    const Lettering usual(std::ranges::max(lines_, {}, [](const PlainLine& line) {
                            return is_sequence_line(line) ? residue_count_of(line) : 0;
                          }).text);
    const auto is_name = [&](const PlainLine& line) { return !is_sequence_line(line) || usual.sets_apart(line.text); };
    return is_name(lines_[0]) ? under_names(is_name) : one_to_a_line(lines_);
  }

 private:
  void refuse_three_letter_code() const {
    std::vector<std::string_view> parts = words(lines_[0].text, "-");
    std::erase_if(parts, is_number);
    if (parts.size() == 1 && parts[0].size() >= 9 && is_lower(parts[0][1]))
      parts = {parts[0].substr(0, 3), parts[0].substr(3, 3), parts[0].substr(6, 3)};
    if (parts.size() > 2 &&
        std::ranges::all_of(parts, [](auto part) { return part.size() == 3 && letter_of_residue(part); }))
      throw foreign(file_, "a protein in three-letter code");
  }

  void add_sequence(Parsed& parsed, std::string_view name, PlainLines lines) const {
    Record& record = add_record(parsed.records, name, file_, lines[0].number);
    for (const PlainLine& line : lines) {
      if (!is_sequence_line(line)) throw neither(line);
      append_residues(record, line.text, file_, line.number);
    }
  }

  InputError neither(const PlainLine& line) const {
    Record probe{{stem_, ""}};
    append_residues(probe, line.text, file_, line.number);  // a stray character is the clearer cause
    return file_.error(line.number, fmt::format("{} is neither a sequence nor a FASTA header, which begins with '>'",
                                                quote(line.text)));
  }

  InputError ambiguous(std::string_view what) const {
    return file_.error(fmt::format("{}; put a line such as '>name' before each sequence", what));
  }

  /// All lines as one sequence; nothing if they look like several. Position numbers prove it, and so does a usual width
  /// with a short last line. On weaker evidence there is a note, or an error if both readings are as likely.
  std::optional<Parsed> bare(std::size_t numbered_lines) const {
    const std::vector<std::size_t> widths = widths_of(lines_);
    if (numbered_lines < 2 && !is_wrapped(widths)) return std::nullopt;
    Parsed one;
    add_sequence(one, stem_, lines_);
    if (numbered_lines >= 2 || widths.size() < 2) return one;
    const bool ends_short = widths.back() < widths[0];
    if (ends_short && is_usual_width(widths[0])) return one;
    constexpr std::size_t kTooShortToAlign = 5;
    const bool grouped = words(lines_[0].text).size() > 2;
    if (!grouped && widths[0] >= kTooShortToAlign && !is_usual_width(widths[0])) {
      if (!ends_short) return std::nullopt;
      if (widths.size() < (widths[0] % 10 == 0 ? 3U : 4U))
        throw ambiguous("these lines could be one sequence, or one sequence to a line");
    }
    one.notes.push_back(
        fmt::format("joined {} lines into one sequence; if they are several, give each a '>' line", widths.size()));
    return one;
  }

  Parsed one_to_a_line(PlainLines lines) const {
    Parsed parsed;
    for (std::size_t k = 0; k < lines.size(); ++k) {
      if (std::ranges::any_of(lines[k].text, is_digit)) throw neither(lines[k]);
      add_sequence(parsed, fmt::format("{}_{}", stem_, k + 1), lines.subspan(k, 1));
    }
    const std::vector<std::size_t> widths = widths_of(lines);
    const auto [narrowest, widest] = std::ranges::minmax(widths);
    if (narrowest < widest && is_usual_width(widest) && std::ranges::count(widths, widest) > 1)
      throw ambiguous("this seems to be raw text of several wrapped sequences, whose ends cannot be told");
    constexpr std::size_t kLongestName = 20;
    if (narrowest <= kLongestName && 2 * narrowest <= widest)
      throw ambiguous("the short lines could be names, sequences or the ends of sequences");
    parsed.notes.push_back(
        fmt::format("read {} lines as one sequence each; if they are one, put a '>' line first", lines.size()));
    return parsed;
  }

  Parsed under_names(const auto& is_name) const {
    Parsed parsed;
    for (auto name = lines_.begin(); name != lines_.end();) {
      const auto next = std::find_if(name + 1, lines_.end(), is_name);
      const PlainLines body(name + 1, next);
      if (body.empty()) throw neither(*name);
      const std::vector<std::size_t> widths = widths_of(body);
      if (!is_wrapped(widths) || (widths.size() > 1 && widths[0] % 10 != 0))
        throw ambiguous(fmt::format("{} seems to be a heading over several sequences", quote(name->text)));
      add_sequence(parsed, name->text, body);
      name = next;
    }
    parsed.notes.push_back(
        fmt::format("took lines such as {} for names, though they have no '>'", quote(lines_[0].text)));
    return parsed;
  }

  const TextFile& file_;
  std::string stem_;
  std::vector<PlainLine> lines_;
  char comment_mark_ = 0;
  bool parted_by_comments_ = false;
};

}  // namespace

Parsed parse_headerless(const TextFile& file) {
  return HeaderlessReader(file).read();
}

}  // namespace robustalign::detail
