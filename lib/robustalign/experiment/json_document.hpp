#pragma once

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/jobs/options/option.hpp>

#include <nlohmann/json.hpp>

#include <map>
#include <optional>

namespace robustalign::experiment {

using Json = nlohmann::ordered_json;

class JsonDocument;

/// A value that knows its place in the file. Each accessor throws an InputError with that place.
class Node {
 public:
  Node(const JsonDocument& document, const Json& value, std::string path)
      : document_(&document), value_(&value), path_(std::move(path)) {}

  const Json& json() const { return *value_; }
  InputError error(std::string_view cause) const;
  /// For a name that is not among `names`, with the nearest that is.
  InputError unknown(std::string_view kind, std::string_view name, const std::vector<std::string>& names) const;

  /// Checks that this is an object with no other keys.
  const Node& with_keys(const std::vector<std::string>& keys) const;
  std::optional<Node> find(const std::string& key) const;
  Node at(const std::string& key) const;
  std::vector<std::pair<std::string, Node>> members() const;
  std::vector<Node> items() const;
  /// Those of the list under `key`; none if it is absent.
  std::vector<Node> items_of(const std::string& key) const;

  std::string text() const;
  double number(jobs::Between allowed = {}) const;
  std::uint64_t count(jobs::Between allowed) const;
  /// One of `names`.
  std::string choice(std::string_view kind, const std::vector<std::string>& names) const;
  /// A string, number or truth value, as it would be typed on the command line.
  std::string as_option() const;

 private:
  const JsonDocument* document_;
  const Json* value_;
  std::string path_;
};

/// JSON, with comments allowed, and repeated keys and deep nesting refused.
class JsonDocument {
 public:
  explicit JsonDocument(detail::TextFile file);
  JsonDocument(const JsonDocument&) = delete;
  JsonDocument& operator=(const JsonDocument&) = delete;

  Node root() const { return {*this, json_, ""}; }
  /// `path` is such as "/methods/0/engine".
  InputError error(const std::string& path, std::string_view cause) const;

 private:
  std::size_t line_at(std::size_t offset) const;

  detail::TextFile file_;
  Json json_;
  /// By path: the bytes that the parser had read when it met that value.
  std::map<std::string, std::size_t> offsets_;
};

}  // namespace robustalign::experiment
