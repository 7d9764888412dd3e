#include <robustalign/experiment/json_document.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

namespace robustalign::experiment {

JsonDocument::JsonDocument(detail::TextFile file) : file_(std::move(file)) {
  constexpr std::size_t kLargest = 16 << 20;
  constexpr std::size_t kDeepest = 32;
  if (file_.text().size() > kLargest) throw file_.error("a config may have up to 16 MB");
  // The parser has no positions to give, but the stream that it reads has.
  std::istringstream stream{std::string(file_.text())};
  const auto offset = [&] {
    return static_cast<std::size_t>(stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
  };
  struct Level {
    std::string path;
    bool is_array;
    std::string key;
    int items = 0;
  };
  // The objects and lists that are open, outermost first. A member keeps its key's offset: emplace() keeps the first.
  std::vector<Level> levels;
  const auto track = [&](int, Json::parse_event_t event, const Json& value) {
    using Event = Json::parse_event_t;
    if (event == Event::object_end || event == Event::array_end) {
      levels.pop_back();
    } else if (event == Event::key) {
      levels.back().key = value.get<std::string>();
      if (!offsets_.emplace(levels.back().path + '/' + levels.back().key, offset()).second) {
        throw file_.error(line_at(offset()), fmt::format("the key {} comes twice", detail::quote(levels.back().key)));
      }
      if (++levels.back().items > 1000) throw file_.error(line_at(offset()), "an object may have up to 1000 keys");
    } else {
      const std::string path =
          levels.empty() ? ""
                         : levels.back().path + '/' +
                               (levels.back().is_array ? std::to_string(levels.back().items++) : levels.back().key);
      offsets_.emplace(path, offset());
      if (event != Event::value) levels.push_back({path, event == Event::array_start});
      if (levels.size() > kDeepest || path.size() > 500 || offsets_.size() > 500'000)
        throw file_.error(line_at(offset()), "the JSON is nested too deeply, or has too many parts");
    }
    return true;
  };
  try {
    json_ = Json::parse(stream, track, true, true);
  } catch (const Json::exception& failure) {
    const std::string_view message = failure.what();
    const bool curly = file_.text().find("“") != std::string_view::npos;
    throw file_.error(line_at(offset()),
                      fmt::format("this is not JSON{}: {}", curly ? " (it has curly quotes)" : "",
                                  message.substr(std::min(message.find(": "), message.find("] ")) + 2, 200)));
  }
}

std::size_t JsonDocument::line_at(std::size_t offset) const {
  return 1 + std::ranges::count(file_.text().substr(0, std::max<std::size_t>(offset, 1) - 1), '\n');
}

InputError JsonDocument::error(const std::string& path, std::string_view cause) const {
  const auto found = offsets_.find(path);
  return file_.error(line_at(found != offsets_.end() ? found->second : 0),
                     path.empty() ? std::string(cause) : fmt::format("at {}: {}", path, cause));
}

InputError Node::error(std::string_view cause) const {
  return document_->error(path_, cause);
}

InputError Node::unknown(std::string_view kind, std::string_view name, const std::vector<std::string>& names) const {
  return error(fmt::format("there is no {} {}; the nearest is '{}'", kind, detail::quote(name),
                           detail::nearest_name(name.substr(0, 100), names)));
}

const Node& Node::with_keys(const std::vector<std::string>& keys) const {
  for (const auto& [key, value] : members()) {
    if (std::ranges::count(keys, key) == 0) throw value.unknown("key", key, keys);
  }
  return *this;
}

std::optional<Node> Node::find(const std::string& key) const {
  if (!value_->is_object()) throw error("expected an object, in { }");
  return value_->contains(key) ? std::optional(Node(*document_, value_->at(key), path_ + '/' + key)) : std::nullopt;
}

Node Node::at(const std::string& key) const {
  if (std::optional<Node> found = find(key)) return *found;
  throw error(fmt::format("the key '{}' is missing", key));
}

std::vector<std::pair<std::string, Node>> Node::members() const {
  if (!value_->is_object()) throw error("expected an object, in { }");
  std::vector<std::pair<std::string, Node>> all;
  for (const auto& member : value_->items())
    all.emplace_back(member.key(), Node(*document_, member.value(), path_ + '/' + member.key()));
  return all;
}

std::vector<Node> Node::items() const {
  if (!value_->is_array() || value_->empty()) throw error("expected a list, in [ ], that is not empty");
  std::vector<Node> all;
  for (const Json& item : *value_) all.emplace_back(*document_, item, path_ + '/' + std::to_string(all.size()));
  return all;
}

std::vector<Node> Node::items_of(const std::string& key) const {
  const std::optional<Node> list = find(key);
  return list ? list->items() : std::vector<Node>{};
}

std::string Node::text() const {
  if (!value_->is_string()) throw error("expected text, in quotes");
  return value_->get<std::string>();
}

double Node::number(jobs::Between allowed) const {
  if (!value_->is_number()) throw error("expected a number");
  try {
    return jobs::to_number(as_option(), allowed);
  } catch (const OptionError& wrong) {
    throw error(wrong.what());
  }
}

std::uint64_t Node::count(jobs::Between allowed) const {
  const double value = number(allowed);
  if (value != std::floor(value)) throw error("expected a whole number");
  return value_->get<std::uint64_t>();
}

std::string Node::choice(std::string_view kind, const std::vector<std::string>& names) const {
  std::string name = text();
  if (std::ranges::count(names, name) == 0) throw unknown(kind, name, names);
  return name;
}

std::string Node::as_option() const {
  if (value_->is_string()) return text();
  if (value_->is_number_float()) return fmt::format("{}", value_->get<double>());
  if (!value_->is_number() && !value_->is_boolean())
    throw error("expected text, a number, true or false; lists of values go under \"sweep\"");
  return value_->dump();
}

}  // namespace robustalign::experiment
