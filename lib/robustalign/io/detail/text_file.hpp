#pragma once

#include <robustalign/support/error.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// The layer under every reader. It undoes what compression, editors and web pages do to a file.
namespace robustalign::detail {

/// Decompressed bytes; more is refused as it arrives.
inline constexpr std::size_t kLargestFile = std::size_t{400} << 20;

/// A file or a pipe as it is stored; "-" is standard input.
struct RawFile {
  static RawFile read(const std::string& path);

  std::string name;
  std::string bytes;
};

/// UTF-8 with LF line ends, no byte-order marks or zero-width characters, and plain spaces.
class TextFile {
 public:
  /// Reads a file or a pipe; "-" is standard input.
  static TextFile read(const std::string& path);
  /// `bytes` may be compressed, and UTF-8, UTF-16, UTF-32 or Windows-1252. Other data is an InputError.
  TextFile(std::string name, std::string bytes);

  const std::string& name() const { return name_; }
  /// The name without its folder; and that without its last extension.
  std::string filename() const;
  std::string stem() const;
  std::string_view text() const { return text_; }

  InputError error(std::string_view cause) const;
  /// Lines count from 1; 0 is the place before the first, as in an empty file.
  InputError error(std::size_t line, std::string_view cause) const;

 private:
  std::string name_;
  std::string text_;
};

class LineReader {
 public:
  explicit LineReader(const TextFile& file) : file_(file), rest_(file.text()) {}

  /// Without white space at either end.
  std::optional<std::string_view> next();
  /// Skips blank lines.
  std::optional<std::string_view> next_filled();
  /// The last line, with its white space.
  std::string_view untrimmed() const { return line_; }
  std::size_t number() const { return number_; }
  const TextFile& file() const { return file_; }
  /// At the last line.
  InputError error(std::string_view cause) const { return file_.error(number_, cause); }

 private:
  const TextFile& file_;
  std::string_view rest_;
  std::string_view line_;
  std::size_t number_ = 0;
};

/// The whole UTF-8 character that `text` begins with.
std::string_view first_character(std::string_view text);

/// Of a trimmed line.
inline std::string_view first_word(std::string_view line) {
  return line.substr(0, line.find_first_of(" \t"));
}

/// As a ruler over a block of rows has. A blank line passes too.
inline bool has_only_numbers(std::string_view line) {
  return line.find_first_not_of("0123456789 \t") == std::string_view::npos;
}

}  // namespace robustalign::detail
