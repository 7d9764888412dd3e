#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <utility>

#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace robustalign::detail {
namespace {

template <class T>
bool read_whole(std::string_view text, T& value) {
  const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
  return result.ec == std::errc{} && result.ptr == text.data() + text.size();
}

#ifndef __cpp_lib_to_chars
/// libc++ before 20 has no from_chars for doubles. strtod also takes spaces, a plus and hexadecimals.
bool read_whole(std::string_view text, double& value) {
  if (text.empty() || is_space(text[0]) || text[0] == '+' || text.find_first_of("xX") != std::string_view::npos)
    return false;
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::string ended(text);
  char* end = nullptr;
  errno = 0;
  value = strtod_l(ended.c_str(), &end, plain);
  return end == ended.c_str() + ended.size() && (errno != ERANGE || std::fpclassify(value) == FP_SUBNORMAL);
}
#endif

template <class T>
std::optional<T> parse_whole(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  T value{};
  return read_whole(text, value) ? std::optional(value) : std::nullopt;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (to_lower(letter) == to_lower(b[j - 1]) ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = to_lower(c);
  return lower;
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> words(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> found;
  std::size_t start = 0;
  for (std::size_t k = 0; k <= text.size(); ++k) {
    if (k < text.size() && !is_space(text[k]) && separators.find(text[k]) == std::string_view::npos) continue;
    if (k > start) found.push_back(text.substr(start, k - start));
    start = k + 1;
  }
  return found;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> fields;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    fields.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  fields.push_back(text);
  return fields;
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
  std::string joined;
  for (std::size_t k = 0; k < parts.size(); ++k) joined.append(k == 0 ? "" : separator).append(parts[k]);
  return joined;
}

std::optional<double> to_double(std::string_view text) {
  return parse_whole<double>(text);
}

std::optional<double> to_number(std::string_view text) {
  const std::optional<double> value = parse_whole<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> to_integer(std::string_view text) {
  return parse_whole<std::int64_t>(text);
}

std::string printable(std::string_view text) {
  std::string plain(text);
  for (char& c : plain) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7F') c = ' ';
  }
  return plain;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  std::string out = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (out.size() > kLongest && starts_character) return out + "...'";
    out += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return out + "'";
}

std::string unquoted(std::string_view cell) {
  if (cell.size() < 2 || !cell.starts_with('"') || !cell.ends_with('"')) return std::string(cell);
  std::string text;
  for (std::size_t k = 1; k + 1 < cell.size(); k += cell[k] == '"' ? 2 : 1) text += cell[k];
  return text;
}

std::string nearest_name(std::string_view typed, std::span<const std::string> names) {
  return *std::ranges::min_element(names, {}, [&](const std::string& name) { return edit_distance(typed, name); });
}

}  // namespace robustalign::detail
