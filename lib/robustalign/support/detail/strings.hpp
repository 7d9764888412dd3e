#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Text helpers that, unlike <cctype> and strtod, ignore the locale.
namespace robustalign::detail {

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
constexpr bool is_upper(char c) {
  return c >= 'A' && c <= 'Z';
}
constexpr bool is_lower(char c) {
  return c >= 'a' && c <= 'z';
}
constexpr bool is_letter(char c) {
  return is_upper(c) || is_lower(c);
}
constexpr bool is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}
constexpr char to_upper(char c) {
  return is_lower(c) ? static_cast<char>(c - 'a' + 'A') : c;
}
constexpr char to_lower(char c) {
  return is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string to_lower(std::string_view text);
std::string_view trim(std::string_view text);

/// The runs of text between white space and any of `separators`.
std::vector<std::string_view> words(std::string_view text, std::string_view separators = {});
/// The fields between separators, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(std::span<const std::string> parts, std::string_view separator);
/// A spreadsheet may quote a cell, and then doubles the quotes inside.
std::string unquoted(std::string_view cell);

/// The whole of `text` as a finite number, or nothing.
std::optional<double> to_number(std::string_view text);
/// It also takes "nan" and "inf".
std::optional<double> to_double(std::string_view text);
std::optional<std::int64_t> to_integer(std::string_view text);

/// A user's text with no character that could steer a terminal.
std::string printable(std::string_view text);
/// Quoted for a message: cut if long, and with control characters made visible.
std::string quote(std::string_view text);

/// The name that takes the fewest edits to reach from `typed`. `names` must not be empty.
std::string nearest_name(std::string_view typed, std::span<const std::string> names);

}  // namespace robustalign::detail
