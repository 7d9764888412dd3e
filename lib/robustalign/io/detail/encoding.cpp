#include <robustalign/io/detail/encoding.hpp>

#include <algorithm>
#include <array>

namespace robustalign::detail {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kReplacement = 0xFFFD;

constexpr bool is_character(char32_t c) {
  return c <= 0x10FFFF && (c < 0xD800 || c > 0xDFFF) && c != 0xFFFE && c != 0xFFFF;
}

void append_utf8(std::string& text, char32_t c) {
  const int trailing = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> kLead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(kLead[trailing] | c >> (6 * trailing));
  for (int k = trailing - 1; k >= 0; --k) text += static_cast<char>(0x80 | (c >> (6 * k) & 0x3F));
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view kFrom80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte >= 0x80 && byte < 0xA0 ? kFrom80[byte - 0x80] : byte;
}

/// Removes one character from the front. If no valid UTF-8 in its shortest form begins there, that is one byte of
/// Windows-1252.
char32_t take_character(std::string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t trailing = lead < 0xC2 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : lead < 0xF5 ? 3 : 0;
  char32_t c = lead & (0x3F >> trailing);
  bool valid = trailing > 0 && trailing < bytes.size();
  for (std::size_t k = 1; valid && k <= trailing; ++k) {
    valid = (bytes[k] & 0xC0) == 0x80;
    c = c << 6 | (bytes[k] & 0x3F);
  }
  constexpr std::array<char32_t, 4> kLeast{0, 0x80, 0x800, 0x10000};
  valid = valid && c >= kLeast[trailing] && is_character(c);
  bytes.remove_prefix(valid ? trailing + 1 : 1);
  return valid ? c : from_windows_1252(lead);
}

struct WideEncoding {
  std::size_t unit_bytes;
  bool big_endian;
};

std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xFF\xFE")) return WideEncoding{2, false};
  if (bytes.starts_with("\xFE\xFF")) return WideEncoding{2, true};
  // With no mark, UTF-16 shows as a zero in every other byte.
  const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 256);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t k = 0; k < 2 * units; ++k) zeros[k % 2] += bytes[k] == '\0' ? 1 : 0;
  if (std::min(zeros[0], zeros[1]) > 0 || 2 * std::max(zeros[0], zeros[1]) <= units) return std::nullopt;
  return WideEncoding{2, zeros[0] > 0};
}

std::optional<std::string> from_wide(std::string_view bytes, WideEncoding encoding) {
  if (bytes.size() % encoding.unit_bytes != 0) return std::nullopt;
  const auto take_unit = [&] {
    char32_t unit = 0;
    for (std::size_t k = 0; k < encoding.unit_bytes; ++k) {
      unit = unit << 8 | static_cast<unsigned char>(bytes[encoding.big_endian ? k : encoding.unit_bytes - 1 - k]);
    }
    bytes.remove_prefix(encoding.unit_bytes);
    return unit;
  };
  std::string text;
  while (!bytes.empty()) {
    char32_t c = take_unit();
    if (c >= 0xD800 && c < 0xDC00 && !bytes.empty()) {
      const char32_t low = take_unit();
      if (low < 0xDC00 || low > 0xDFFF) return std::nullopt;
      c = 0x10000 + ((c - 0xD800) << 10) + (low - 0xDC00);
    }
    append_utf8(text, is_character(c) ? c : kReplacement);
  }
  return text;
}

constexpr bool is_invisible(char32_t c) {
  return c == 0xFEFF || c == 0xAD || c == 0x2060 || (c >= 0x200B && c <= 0x200F);
}

constexpr char32_t to_plain(char32_t c) {
  if (c == 0xA0 || c == 0x202F || c == 0x3000 || (c >= 0x2000 && c <= 0x200A) || c == '\v') return ' ';
  if (c == '\r' || c == '\f' || c == 0x85 || c == 0x2028 || c == 0x2029) return '\n';
  return c == 0x2212 ? '-' : c;
}

}  // namespace

std::optional<std::string> to_clean_text(std::string bytes) {
  if (const std::optional<WideEncoding> wide = wide_encoding(bytes)) {
    std::optional<std::string> narrow = from_wide(bytes, *wide);
    if (!narrow) return std::nullopt;
    bytes = std::move(*narrow);
  }
  if (bytes.find('\0') != std::string::npos) return std::nullopt;
  if (std::ranges::all_of(bytes, [](char c) { return (c >= ' ' && c <= '~') || c == '\n' || c == '\t'; })) return bytes;

  std::string text;
  text.reserve(bytes.size());
  constexpr char32_t kDosEndOfFile = 0x1A;
  for (std::string_view rest = bytes; !rest.empty();) {
    // CR CR LF is what converting line ends twice leaves.
    if (rest.starts_with("\r\r\n")) rest.remove_prefix(1);
    if (rest.starts_with("\r\n")) rest.remove_prefix(1);
    const char32_t c = take_character(rest);
    if (!is_invisible(c) && c != kDosEndOfFile) append_utf8(text, to_plain(c));
  }
  return text;
}

std::string to_valid_utf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) append_utf8(text, take_character(bytes));
  return text;
}

}  // namespace robustalign::detail
