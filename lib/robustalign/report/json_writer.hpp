#pragma once

#include <robustalign/sequence/alignment.hpp>

#include <concepts>
#include <functional>
#include <optional>
#include <span>

// The one writer of JSON in reports. A value is kept as its text, since a tree of values would take longer to build
// than most engines take to run.
namespace robustalign::report {

class Json {
 public:
  Json() = default;
  Json(bool truth) : text_(truth ? "true" : "false") {}
  template <std::integral Integer>
  Json(Integer number) : text_(std::to_string(number)) {}
  /// In its shortest spelling, and with a point or an exponent. What is not finite is null.
  Json(double number);
  /// Bytes that are no UTF-8 become the replacement character.
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  template <class T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}

  /// The same number, spelt as 0.0001 where the shortest is 1e-04. It is slower. Each key keeps the spelling that it
  /// was released with.
  static Json decimal(double number);

  const std::string& text() const { return text_; }
  std::string line() const { return text_ + '\n'; }

 protected:
  /// Takes off the closing bracket, and puts a comma if an entry came before.
  std::string& reopened();

  std::string text_ = "null";
};

class JsonList : public Json {
 public:
  JsonList() { text_ = "[]"; }
  JsonList(std::initializer_list<Json> items) : JsonList() {
    for (const Json& item : items) add(item);
  }
  /// Of entry(item) for each item.
  template <class Items, class Entry = std::identity>
  static JsonList of(const Items& items, Entry entry = {}) {
    JsonList list;
    for (const auto& item : items) list.add(entry(item));
    return list;
  }
  // These three are for long lists, and write each entry in place.
  static JsonList of_numbers(std::span<const double> numbers);
  /// As [[i, j], ...], counted from 1.
  static JsonList of_pairs(std::span<const ResiduePair> pairs);
  /// As [[i, j, weight], ...], without the lighter pairs.
  static JsonList of_pairs(std::span<const WeightedPair> pairs, double least_weight = 0);

  JsonList& add(const Json& item);
};

class JsonObject : public Json {
 public:
  JsonObject() { text_ = "{}"; }
  JsonObject(std::initializer_list<std::pair<std::string_view, Json>> members) : JsonObject() {
    for (const auto& [key, value] : members) add(key, value);
  }

  /// A key needs no escapes.
  JsonObject& add(std::string_view key, const Json& value);
  /// As a line, with one more key last. `entries` writes the text within that key's list, so that any length streams.
  void write_with_list(std::string_view key, const std::function<void(std::string_view)>& sink,
                       const std::function<void()>& entries) const;
};

}  // namespace robustalign::report
