// The DATA and CHARACTERS blocks of NEXUS (Maddison, Swofford and Maddison 1997).
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/row_source.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace robustalign {
namespace detail {
namespace {

/// Words, with comments dropped and quotes undone. '=' and ';' are words of their own.
class NexusWords {
 public:
  explicit NexusWords(const TextFile& file) : file_(file), rest_(file.text()) {}

  /// The next character that is no space and in no comment, or 0.
  char peek() {
    while (!rest_.empty() && (is_space(rest_[0]) || rest_[0] == '[')) {
      std::ptrdiff_t depth = 0;
      do {
        if (rest_.empty()) throw error("a comment in [ ] is not closed");
        const char c = advance();
        depth += static_cast<int>(c == '[') - static_cast<int>(c == ']');
      } while (depth > 0);
    }
    return rest_.empty() ? '\0' : rest_[0];
  }

  char advance() {
    const char c = rest_[0];
    rest_.remove_prefix(1);
    if (c == '\n') ++line_;
    return c;
  }

  bool take(char wanted) { return peek() == wanted && advance() == wanted; }

  std::string word() {
    if (peek() == '\0') throw error("the NEXUS file is cut short");
    std::string text(1, advance());
    const char first = text[0];
    if (first == '=' || first == ';') return text;
    if (first != '\'' && first != '"') {
      while (!rest_.empty() && !is_space(rest_[0]) && rest_[0] != '=' && rest_[0] != ';' && rest_[0] != '[')
        text += advance();
      return text;
    }
    for (text.clear(); !rest_.empty();) {
      const char c = advance();
      if (c == first && !rest_.starts_with(first)) return text;
      text += c == first ? advance() : c == '\n' ? ' ' : c;
    }
    throw error("a word in quotes is not closed");
  }

  std::size_t line() const { return line_; }
  const TextFile& file() const { return file_; }
  InputError error(std::string_view cause) const { return file_.error(line_, cause); }

 private:
  const TextFile& file_;
  std::string_view rest_;
  std::size_t line_ = 1;
};

/// What DIMENSIONS and FORMAT say, with keys in lower case.
using Declarations = std::map<std::string, std::string, std::less<>>;

class NexusMatrix {
 public:
  NexusMatrix(NexusWords& words, const Declarations& declared) : words_(words), declared_(declared) {
    const std::string type = to_lower(value("datatype", "dna"));
    if (type == "standard" || type == "continuous" || type == "restriction")
      throw words.error(fmt::format("this NEXUS matrix holds {} characters, not sequences", type));
    for (const std::string_view layout : {"transpose", "nolabels", "tokens"}) {
      if (is_on(layout)) throw words.error(fmt::format("a NEXUS matrix with {} is not read", quote(layout)));
    }
    if (columns_ == 0) throw words.error("a NEXUS matrix needs DIMENSIONS with NCHAR before it");
  }

  Records read() {
    const bool interleaved = is_on("interleave");
    std::unordered_map<std::string, std::size_t> by_name;
    while (!words_.take(';')) {
      const std::string name = words_.word();
      const std::size_t line = words_.line();
      std::string spelling = name;
      std::ranges::replace(spelling, '_', ' ');  // the two are one in NEXUS
      const auto [entry, is_new] = by_name.emplace(spelling, records_.size());
      if (is_new || !interleaved) {
        entry->second = records_.size();
        add_record(records_, name, words_.file(), line);
      }
      std::string& row = records_[entry->second].sequence.residues;
      while (words_.peek() != ';' && (interleaved ? words_.line() == line : row.size() < columns_)) append(row);
    }
    require_length(records_, columns_, "NEXUS's NCHAR says", words_.file());
    if (const std::size_t rows = count("ntax"); rows != 0 && rows != records_.size())
      throw words_.error(fmt::format("{} rows, and NEXUS's NTAX says {}", records_.size(), rows));
    return std::move(records_);
  }

  bool had_choices() const { return had_choices_; }

 private:
  std::string value(std::string_view key, const std::string& otherwise) const {
    const auto found = declared_.find(key);
    return found == declared_.end() ? otherwise : found->second;
  }
  bool is_on(std::string_view key) const { return to_lower(value(key, "no")) != "no"; }
  std::size_t count(std::string_view key) const {
    return static_cast<std::size_t>(std::max<std::int64_t>(to_integer(value(key, "")).value_or(0), 0));
  }

  void append(std::string& row) {
    if (words_.peek() == '\0') throw words_.error("the NEXUS matrix is cut short: it does not end with ';'");
    const char c = words_.advance();
    if (c == '{' || c == '(') {
      while (words_.peek() != '\0' && !words_.take(c == '{' ? '}' : ')')) words_.advance();
      had_choices_ = true;
      row += '?';
    } else if (c == gap_ || c == '-' || c == '~') {
      row += '-';
    } else if (c == missing_ && !is_letter(c)) {
      row += '?';
    } else if (c == match_) {
      const std::string& first = records_[0].sequence.residues;
      if (row.size() >= first.size()) throw words_.error("a NEXUS match character has no letter above it");
      row += first[row.size()];
    } else if (is_sequence_mark(c)) {
      row += c;
    } else {
      throw words_.error(fmt::format("{} cannot be part of a NEXUS row; is a row shorter than NCHAR?", quote({&c, 1})));
    }
  }

  NexusWords& words_;
  const Declarations& declared_;
  std::size_t columns_ = count("nchar");
  char gap_ = value("gap", "-")[0];
  char missing_ = value("missing", "?")[0];
  char match_ = value("matchchar", ".")[0];
  Records records_;
  bool had_choices_ = false;
};

std::string nexus_word(const std::string& name) {
  if (name.find_first_of("{}/\\=*'\"`+-<>") == std::string::npos) return name;
  std::string text = "'";
  for (const char c : name) text.append(c == '\'' ? 2 : 1, c);
  return text + "'";
}

}  // namespace

Parsed parse_nexus(const TextFile& file) {
  NexusWords words(file);
  Parsed parsed;
  Declarations declared;
  bool in_data = false;
  while (words.peek() != '\0') {
    const std::string command = to_lower(words.word());
    if (command == "#nexus" || command == ";") continue;
    if (command == "matrix" && in_data) {
      NexusMatrix matrix(words, declared);
      parsed.add_alignment(matrix.read(), file);
      if (matrix.had_choices() && parsed.notes.empty())
        parsed.notes.emplace_back("took each choice of letters, such as {AG}, for missing data");
      continue;
    }
    if (command == "begin") {
      const std::string block = to_lower(words.word());
      in_data = block == "data" || block == "characters";
      declared.clear();
    }
    while (words.peek() != '\0' && !words.take(';')) {
      const std::string key = to_lower(words.word());
      if (command == "dimensions" || command == "format") declared[key] = words.take('=') ? words.word() : "yes";
    }
  }
  if (parsed.records.empty()) throw file.error("this NEXUS file has no MATRIX in a DATA or CHARACTERS block");
  return parsed;
}

}  // namespace detail

void detail::write_nexus(const RowSource& rows, Alphabet alphabet, const TextSink& sink) {
  std::vector<std::string> names = distinct_names(rows.names, kTreePunctuation);
  for (std::string& name : names) name = nexus_word(name);
  const auto any_of = [&](std::string_view letters) {
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (rows.whole(k).find_first_of(letters) != std::string::npos) return true;
    }
    return false;
  };
  const bool protein = alphabet == Alphabet::protein;
  const bool rna = !protein && any_of("Uu") && !any_of("Tt");
  sink(fmt::format("#NEXUS\n\nbegin data;\ndimensions ntax={} nchar={};\nformat datatype={} missing=? gap=-;\nmatrix\n",
                   rows.size(), rows.width,
                   protein ? "protein"
                   : rna   ? "rna"
                           : "dna"));
  const std::size_t width = widest(names) + 2;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    std::string row = rows.whole(k);
    if (!protein && !rna) {  // strict readers take no U in DNA
      std::ranges::replace(row, 'U', 'T');
      std::ranges::replace(row, 'u', 't');
    }
    sink(pad(names[k], width) + row + '\n');
  }
  sink(";\nend;\n");
}

std::string to_nexus(const MultipleAlignment& rows, Alphabet alphabet) {
  return detail::written_by(detail::write_nexus, detail::RowSource::of(rows), alphabet);
}

}  // namespace robustalign
