#include <robustalign/io/detail/text_file.hpp>

#include <robustalign/io/detail/compression.hpp>
#include <robustalign/io/detail/encoding.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

namespace robustalign::detail {
namespace {

/// What a file is, if its first bytes show that it is no plain text.
std::optional<std::string_view> foreign_kind(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kSignatures{
      {{"PK\3\4", "a zip archive, or a Word or Excel document"},
       {"\xD0\xCF\x11\xE0", "a Word or Excel document"},
       {"%PDF-", "a PDF document"},
       {"{\\rtf", "a rich-text document"},
       {".sff\0"sv, "an SFF file"},
       {"\177ELF", "a program"},
       {"\x89PNG", "a picture"},
       {"BAM\1", "a BAM file"},
       {"ABIF\0"sv, "a sequencer trace"}}};
  for (const auto& [signature, kind] : kSignatures) {
    if (bytes.starts_with(signature)) return kind;
  }
  return std::nullopt;
}

}  // namespace

RawFile RawFile::read(const std::string& path) {
  const std::string name = path == "-" ? "standard input" : to_valid_utf8(path);
  const auto failure = [&] { return InputError(fmt::format("{}: {}", name, std::generic_category().message(errno))); };
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw InputError(name + ": this is a folder, not a file");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"),
                                                               std::fclose);
  std::FILE* const stream = path == "-" ? stdin : opened.get();
  if (stream == nullptr) throw failure();

  std::string bytes;
  if (const auto size = std::filesystem::file_size(path, ignored); size <= kLargestFile) bytes.reserve(size);
  std::array<char, 1 << 16> chunk;
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), stream)) {
    if (bytes.size() + count > kLargestFile) {
      throw LimitError(
          fmt::format("{}: larger than {}, the most that is read; split it", name, format_bytes(kLargestFile)));
    }
    bytes.append(chunk.data(), count);
  }
  if (std::ferror(stream) != 0) throw failure();
  return {name, std::move(bytes)};
}

TextFile TextFile::read(const std::string& path) {
  RawFile file = RawFile::read(path);
  return {std::move(file.name), std::move(file.bytes)};
}

namespace {

/// MMseqs2, and so ColabFold, ends each entry of its databases with a NUL after the last line.
void drop_ends_of_entries(std::string& bytes) {
  if (!bytes.starts_with('>') && !bytes.starts_with('#')) return;
  for (std::size_t at = bytes.find('\0'); at != std::string::npos; at = bytes.find('\0', at + 1)) {
    if (bytes[at - 1] != '\n') return;
  }
  std::erase(bytes, '\0');
}

}  // namespace

TextFile::TextFile(std::string name, std::string bytes) : name_(std::move(name)) {
  constexpr int kMostLayers = 3;  // browsers sometimes compress a .gz again
  for (int layer = 0; layer < kMostLayers; ++layer) {
    if (auto content = decompressed(bytes, name_, kLargestFile)) bytes = std::move(*content);
  }
  drop_ends_of_entries(bytes);
  if (const auto kind = foreign_kind(bytes))
    throw error(fmt::format("this seems to be {}; give plain text or gzip", *kind));
  std::optional<std::string> text = to_clean_text(std::move(bytes));
  if (!text) throw error("this seems to be a binary file; give plain text or gzip");
  text_ = std::move(*text);
}

std::string TextFile::filename() const {
  return std::filesystem::path(name_).filename().string();
}

std::string TextFile::stem() const {
  return std::filesystem::path(name_).stem().string();
}

InputError TextFile::error(std::string_view cause) const {
  return InputError{fmt::format("{}: {}", name_, cause)};
}

InputError TextFile::error(std::size_t line, std::string_view cause) const {
  if (line == 0) return error(cause);
  return InputError{fmt::format("{}, line {}: {}", name_, line, cause)};
}

std::optional<std::string_view> LineReader::next() {
  if (rest_.empty()) return std::nullopt;
  line_ = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(rest_.size(), line_.size() + 1));
  ++number_;
  return trim(line_);
}

std::optional<std::string_view> LineReader::next_filled() {
  std::optional<std::string_view> line = next();
  while (line && line->empty()) line = next();
  return line;
}

std::string_view first_character(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0) == 0x80) ++length;
  return text.substr(0, length);
}

}  // namespace robustalign::detail
