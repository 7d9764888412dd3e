#include <robustalign/report/json_writer.hpp>

#include <robustalign/io/detail/json_spelling.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace robustalign::report {
namespace {

void append_number(std::string& text, double number) {
  std::array<char, 32> digits;
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr - digits.data());
}

/// With a point, so that every reader takes it as a fraction.
void append_fraction(std::string& text, double number) {
  if (number == 0 || number == 1 || !std::isfinite(number)) {
    text += number == 0 ? "0.0" : number == 1 ? "1.0" : "null";
    return;
  }
  const std::size_t start = text.size();
  append_number(text, number);
  if (number == std::floor(number) && text.find('e', start) == std::string::npos) text += ".0";
}

bool needs_no_escape(char letter) {
  return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
}

/// The next entry of a list, up to its second position.
std::string& begin_entry(std::string& text, ResiduePair pair) {
  std::array<char, 32> made{'['};
  char* end = std::to_chars(made.data() + 1, made.data() + 14, pair.i + 1).ptr;
  *end++ = ',';
  end = std::to_chars(end, made.data() + made.size(), pair.j + 1).ptr;
  return text.append(made.data(), end - made.data());
}

}  // namespace

Json::Json(double number) {
  text_.clear();
  append_fraction(text_, number);
}

Json::Json(std::string_view text)
    : text_(std::ranges::all_of(text, needs_no_escape) ? '"' + std::string(text) + '"' : detail::json_string(text)) {}

Json Json::decimal(double number) {
  Json made;
  made.text_ = detail::json_decimal(number);
  return made;
}

std::string& Json::reopened() {
  text_.pop_back();
  return text_.size() > 1 ? text_ += ',' : text_;
}

JsonList JsonList::of_numbers(std::span<const double> numbers) {
  JsonList list;
  list.text_.reserve(22 * numbers.size());
  for (const double number : numbers) {
    append_fraction(list.reopened(), number);
    list.text_ += ']';
  }
  return list;
}

JsonList JsonList::of_pairs(std::span<const ResiduePair> pairs) {
  JsonList list;
  list.text_.reserve(12 * pairs.size());
  for (const ResiduePair pair : pairs) begin_entry(list.reopened(), pair) += "]]";
  return list;
}

JsonList JsonList::of_pairs(std::span<const WeightedPair> pairs, double least_weight) {
  JsonList list;
  for (const WeightedPair& pair : pairs) {
    if (pair.weight < least_weight) continue;
    append_fraction(begin_entry(list.reopened(), pair.pair()) += ',', pair.weight);
    list.text_ += "]]";
  }
  return list;
}

JsonList& JsonList::add(const Json& item) {
  (reopened() += item.text()) += ']';
  return *this;
}

JsonObject& JsonObject::add(std::string_view key, const Json& value) {
  (reopened() += '"').append(key).append("\":").append(value.text()) += '}';
  return *this;
}

void JsonObject::write_with_list(std::string_view key, const std::function<void(std::string_view)>& sink,
                                 const std::function<void()>& entries) const {
  sink(std::string_view(text_).substr(0, text_.size() - 1));
  sink(std::string(text_.size() > 2 ? ",\"" : "\"").append(key).append("\":["));
  entries();
  sink("]}\n");
}

}  // namespace robustalign::report
