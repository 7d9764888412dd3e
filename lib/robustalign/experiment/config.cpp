#include <robustalign/experiment/config.hpp>

#include <robustalign/experiment/decoy.hpp>
#include <robustalign/experiment/engines.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign::experiment {
namespace {

OptionValues read_options(const std::optional<Node>& object) {
  OptionValues values;
  if (!object) return values;
  for (const auto& [name, value] : object->members()) values.push_back({name, value.as_option(), value});
  return values;
}

/// From a list, or from {"from", "to"} with "step" or "factor".
OptionValues read_sweep_values(const std::string& name, const Node& node) {
  OptionValues values;
  if (!node.json().is_object()) {
    for (const Node& item : node.items()) values.push_back({name, item.as_option(), item});
    return values;
  }
  node.with_keys({"from", "to", "step", "factor"});
  const std::optional<Node> factor = node.find("factor");
  if (factor.has_value() == node.find("step").has_value())
    throw node.error(R"(a range needs either "step" or "factor")");
  const double from = node.at("from").number({factor ? 1e-12 : -1e12, 1e12});
  const double to = node.at("to").number({from, 1e12});
  const double increment = factor ? factor->number({1 + 1e-9}) : node.at("step").number({1e-12});
  // The slack keeps `to` despite rounding. A range that is too long stops one past the limit, for crossed() to refuse.
  for (double k = 0; values.size() <= kMostSettings; ++k) {
    const double value = factor ? from * std::pow(increment, k) : from + k * increment;
    if (value > to + 1e-9 * (std::abs(to) + std::abs(from))) break;
    // A sum that should be 0 may miss it, as -0.3 + 3 * 0.1 does. A product is never 0, however small.
    const bool is_zero = !factor && std::abs(value) < 1e-9 * increment;
    values.push_back({name, fmt::format("{:.10g}", is_zero ? 0 : value), node});
  }
  return values;
}

/// Crosses each of `points` with the sweeps of the object under "sweep".
std::vector<OptionValues> crossed(std::vector<OptionValues> points, const Node& owner) {
  const std::optional<Node> sweep = owner.find("sweep");
  if (!sweep) return points;
  for (const auto& [name, node] : sweep->members()) {
    const OptionValues values = read_sweep_values(name, node);
    if (points.size() * values.size() > kMostSettings)
      throw node.error(fmt::format("the sweeps cross to more than {} settings", kMostSettings));
    if (std::ranges::count(points[0], name, &OptionValue::name) > 0) throw node.error("this option is swept twice");
    for (const OptionValue& value : values) {
      if (std::ranges::count(values, value.value, &OptionValue::value) > 1)
        throw value.place.error("this value comes twice");
    }
    std::vector<OptionValues> more;
    for (const OptionValues& point : points) {
      for (const OptionValue& value : values) more.emplace_back(point).push_back(value);
    }
    points = std::move(more);
  }
  return points;
}

std::string suffix_of(const OptionValues& values, const std::vector<std::string>& without = {}) {
  std::string text;
  for (const OptionValue& value : values)
    text += std::ranges::count(without, value.name) > 0 ? "" : fmt::format(" {}={}", value.name, value.value);
  return text;
}

std::string text_or(const Node& object, const std::string& key, const std::string& otherwise) {
  const std::optional<Node> value = object.find(key);
  return value ? value->text() : otherwise;
}

/// Returns whether any word had the placeholder. Those that stand for files are left for each run to fill.
bool fill_in(std::vector<std::string>& words, const OptionValue& value) {
  if (value.name == "input" || value.name == "output" || value.name == "confidence") return false;
  return fill_placeholder(words, value.name, value.value);
}

/// The points of the config's own sweep, without the options that the program has no placeholder for.
std::vector<OptionValues> points_for(const std::vector<std::string>& command, std::vector<OptionValues> points) {
  std::vector<OptionValues> distinct;
  for (OptionValues& point : points) {
    std::erase_if(point, [&](const OptionValue& value) {
      std::vector<std::string> words = command;
      return !fill_in(words, value);
    });
    if (std::ranges::none_of(distinct, [&](const OptionValues& other) { return suffix_of(other) == suffix_of(point); }))
      distinct.push_back(std::move(point));
  }
  return distinct;
}

std::size_t read_baseline(const Node& node, std::span<const Setting> settings) {
  std::vector<std::string> labels;
  for (const Setting& setting : settings) {
    labels.push_back(setting.label());
    if (node.text() == labels.back() || node.text() == setting.method) return labels.size() - 1;
  }
  throw node.unknown("setting", node.text(), labels);
}

void add_method(const Node& node, const std::vector<OptionValues>& common, std::vector<Setting>& settings) {
  Setting setting{.place = node};
  const bool outside = node.find("command") && !node.find("engine");
  const bool is_function = node.find("function").has_value();
  if (is_function) {
    setting.function = node.with_keys({"name", "function", "sweep"}).at("function").text();
    if (setting.function.empty()) throw node.at("function").error("a function needs a name");
  } else if (outside) {
    node.with_keys({"name", "command", "sweep", "time_limit"});
  } else {
    node.with_keys({"name", "engine", "options", "sweep", "command", "time_limit"});
    setting.engine = node.at("engine").choice("engine", engine_names());
    setting.fixed = read_options(node.find("options"));
  }
  if (outside || setting.engine == "assess") {
    for (const Node& word : node.at("command").items()) setting.command.push_back(word.text());
    const std::optional<Node> limit = node.find("time_limit");
    setting.time_limit = limit ? limit->number({0.001, 1e7}) : 600;
  } else if (node.find("command") || node.find("time_limit")) {
    throw node.error(R"(of the engines, only "assess" takes a "command" and its "time_limit")");
  }
  setting.method = text_or(node, "name",
                           is_function ? setting.function
                           : outside   ? setting.command[0]
                                       : setting.engine);
  if (std::ranges::count(settings, setting.method, &Setting::method) > 0)
    throw node.error(fmt::format("a second method named '{}'; give each a \"name\"", setting.method));
  for (OptionValues& point : crossed(outside || is_function ? points_for(setting.command, common) : common, node)) {
    Setting& made = settings.emplace_back(setting);
    for (OptionValue& value : point) {
      value.in_command = is_function || fill_in(made.command, value);
      if (outside && !value.in_command)
        throw value.place.error(fmt::format("the command has no placeholder {{{}}} for this sweep", value.name));
      if (std::ranges::count(setting.fixed, value.name, &OptionValue::name) > 0)
        throw value.place.error("this option is both swept and fixed");
    }
    made.swept = std::move(point);
  }
  if (settings.size() > kMostSettings)
    throw node.error(fmt::format("the methods and sweeps make more than {} settings", kMostSettings));
}

void add_data(const Node& node, std::vector<DataSource>& data) {
  node.with_keys({"name", "benchmark", "match", "files", "pairs", "reference", "simulate", "replicates", "sweep",
                  "decoy", "events"});
  DataSource source{.place = node,
                    .benchmark = node.find("benchmark"),
                    .files = node.items_of("files"),
                    .reference = node.find("reference")};
  if (const std::optional<Node> decoy = node.find("decoy"))
    source.decoy = decoy->choice("kind of decoy", decoy_names());
  const std::optional<Node> simulate = node.find("simulate");
  if (const std::optional<Node> events = node.find("events")) {
    if (simulate) throw events->error(R"(a simulation takes "events" among its own options)");
    if (!source.decoy.empty()) throw events->error(R"(give either "events" or "decoy")");
    if (!source.benchmark && !source.reference) throw events->error(R"(events need a "reference")");
    try {
      source.events = detail::parse_events(events->text());
    } catch (const OptionError& wrong) {
      throw events->error(wrong.what());
    }
  }
  const auto only = [&](const std::vector<std::string>& keys) {
    for (const auto& [key, value] : node.members()) {
      if (key != "name" && key != "decoy" && std::ranges::count(keys, key) == 0)
        throw value.error(fmt::format("this key does not go with \"{}\"", keys[0]));
    }
  };
  if (source.benchmark) {
    only({"benchmark", "match", "events"});
    source.match = text_or(node, "match", "*");
  } else if (simulate) {
    only({"simulate", "replicates", "sweep"});
    if (const std::optional<Node> replicates = node.find("replicates"))
      source.replicates = replicates->count({1, kMostRows});
  } else {
    if (source.files.empty()) throw node.error(R"(data needs "benchmark", "files" or "simulate")");
    only({"files", "pairs", "reference", "events"});
    const std::optional<Node> pairs = node.find("pairs");
    source.pairs = pairs ? pairs->choice("way to pair", {"family", "all", "paired"}) : "family";
  }
  const std::string name =
      text_or(node, "name",
              simulate ? "simulated" : source.benchmark.value_or(source.files.empty() ? node : source.files[0]).text());
  for (const OptionValues& point : crossed({{}}, node)) {
    source.name = name + suffix_of(point);
    if (std::ranges::count(data, source.name, &DataSource::name) > 0)
      throw node.error(fmt::format("a second data set named '{}'; give each a \"name\"", source.name));
    if (simulate) std::ranges::copy(point, std::back_inserter(source.simulation.emplace(read_options(simulate))));
    data.push_back(source);
  }
  if (data.size() > kMostSettings) throw node.error(fmt::format("more than {} data sets", kMostSettings));
}

std::size_t property_number(const Node& place, const std::string& name) {
  const std::vector<std::string>& names = property_names();
  if (std::ranges::count(names, name) == 0) throw place.unknown("property", name, names);
  return std::ranges::find(names, name) - names.begin();
}

std::vector<Condition> read_conditions(const Node& node) {
  std::vector<Condition> conditions;
  for (const auto& [name, range] : node.members()) {
    const std::optional<Node> least = range.with_keys({"min", "max"}).find("min");
    const std::optional<Node> most = range.find("max");
    conditions.push_back(
        {property_number(range, name), least ? least->number() : -HUGE_VAL, most ? most->number() : HUGE_VAL});
  }
  return conditions;
}

Grouping read_grouping(const Node& node) {
  if (node.json().is_string()) {
    if (node.text() != "data")
      throw node.error(R"(expected "data", or an object such as {"property": "identity", "breaks": [0.25, 0.4]})");
    return {};
  }
  const Node property = node.with_keys({"property", "breaks"}).at("property");
  Grouping grouping{property_number(property, property.text())};
  for (const Node& value : node.at("breaks").items())
    grouping.breaks.push_back(value.number({grouping.breaks.empty() ? -1e300 : grouping.breaks.back()}));
  return grouping;
}

/// The index of the measure that the node names.
std::size_t choose_measure(const Node& node, std::string_view kind, std::span<const Measure> measures) {
  const std::vector<std::string> names = names_of(measures);
  return std::ranges::find(names, node.choice(kind, names)) - names.begin();
}

/// Its name points into the document.
Measure function_measure(const Node& node) {
  const Node name = node.with_keys({"name", "function", "better"}).at("name");
  node.at("function").text();
  std::vector<std::string> taken = names_of(all_measures());
  taken.insert(taken.end(), property_names().begin(), property_names().end());
  taken.insert(taken.end(), {"data", "case", "method", "status"});
  const auto is_plain = [](char mark) {
    return detail::is_letter(mark) || mark == '_' || (mark >= '0' && mark <= '9');
  };
  if (name.text().empty() || !std::ranges::all_of(name.text(), is_plain) || std::ranges::count(taken, name.text()) > 0)
    throw name.error(R"(a measure needs a "name" of letters, digits and _, which the tables do not have already)");
  const std::optional<Node> better = node.find("better");
  const auto& text = name.json().get_ref<const std::string&>();
  return {.name = text,
          .title = text,
          .better = !better                                                   ? Better::neither
                    : better->choice("direction", {"more", "less"}) == "more" ? Better::more
                                                                              : Better::less,
          .is_function = true};
}

Measure read_measure(const Node& node, std::span<const Setting> settings) {
  const std::vector<Measure> all = all_measures();
  const Measure measure = node.json().is_object() ? function_measure(node) : all[choose_measure(node, "measure", all)];
  if (std::ranges::none_of(settings, [&](const Setting& setting) { return gives_measure(setting.engine, measure); }))
    throw node.error(fmt::format("no method of this config gives the measure '{}'", measure.name));
  return measure;
}

}  // namespace

bool fill_placeholder(std::vector<std::string>& words, const std::string& name, const std::string& text) {
  const std::string mark = '{' + name + '}';
  bool found = false;
  for (std::string& word : words) {
    for (std::size_t at = 0; (at = word.find(mark, at)) != std::string::npos; at += text.size()) {
      word.replace(at, mark.size(), text);
      found = true;
    }
  }
  return found;
}

OptionValues Setting::engine_options() const {
  OptionValues values = fixed;
  std::ranges::copy_if(swept, std::back_inserter(values), [](const OptionValue& value) { return !value.in_command; });
  return values;
}

std::string Setting::label(const std::vector<std::string>& without) const {
  return method + suffix_of(swept, without);
}

Config::Config(detail::TextFile file) : document(std::make_unique<JsonDocument>(std::move(file))) {
  const Node root = document->root();
  if (const std::optional<Node> format = root.find("format"); format && format->count({1, 1e9}) > kConfigFormat) {
    throw format->error(
        fmt::format("this release reads formats up to {}; the config needs a later one", kConfigFormat));
  }
  root.with_keys({"$schema", "format", "title", "description", "seed", "data", "methods", "sweep", "measures", "filter",
                  "group_by", "subsets", "curves", "tree_command", "baseline"})
      .at("format");
  title = text_or(root, "title", "Experiment");
  description = text_or(root, "description", "");
  if (const std::optional<Node> given = root.find("seed")) seed = given->count({0, 1e18});
  for (const Node& node : root.at("data").items()) add_data(node, data);
  const std::vector<OptionValues> common = crossed({{}}, root);
  for (const Node& node : root.at("methods").items()) add_method(node, common, settings);
  for (const Setting& setting : settings) {
    for (const OptionValue& value : setting.swept) {
      if (std::ranges::count(swept, value.name) == 0) swept.push_back(value.name);
    }
  }
  for (const Node& node : root.at("measures").items()) {
    const Measure measure = read_measure(node, settings);
    if (std::ranges::count(measures, measure) > 0) throw node.error("this measure comes twice");
    measures.push_back(measure);
  }
  if (std::ranges::count(measures, measure::kTreeError) > 0) {
    for (const Node& word : root.at("tree_command").items()) tree_command.push_back(word.text());
  }
  recorded = measures;
  for (const Measure& measure : measures) {
    if (measure.mean == Mean::of_pairs) recorded.push_back(measure.weight());
  }
  if (const std::optional<Node> given = root.find("filter")) filter = read_conditions(*given);
  if (const std::optional<Node> given = root.find("baseline")) baseline = read_baseline(*given, settings);
  if (const std::optional<Node> given = root.find("group_by")) {
    for (const Node& node : given->json().is_array() ? given->items() : std::vector{*given})
      group_by.push_back(read_grouping(node));
  }
  for (const Node& node : root.items_of("subsets"))
    subsets.push_back({node.with_keys({"name", "where"}).at("name").text(), read_conditions(node.at("where"))});
  for (const Node& node : root.items_of("curves")) {
    curves.emplace_back(choose_measure(node.with_keys({"x", "y"}).at("x"), "listed measure", measures),
                        choose_measure(node.at("y"), "listed measure", measures));
  }
}

bool Config::compares_settings() const {
  return std::ranges::any_of(measures, &Measure::compares_settings);
}

bool Config::has_functions() const {
  return std::ranges::any_of(measures, &Measure::is_function) ||
         std::ranges::any_of(settings, [](const Setting& setting) { return !setting.function.empty(); });
}

std::size_t Config::baseline_for(const Measure& measure) const {
  const auto gives = [&](const Setting& setting) { return gives_measure(setting.engine, measure); };
  return baseline && gives(settings[*baseline]) ? *baseline : std::ranges::find_if(settings, gives) - settings.begin();
}

Json Config::resolved() const {
  Json json = document->root().json();
  json.erase("$schema");
  json.erase("sweep");
  json["seed"] = seed;
  Json& list = json["methods"] = Json::array();
  for (const Setting& setting : settings) {
    Json& entry = list.emplace_back(Json{{"name", setting.label()}});
    if (!setting.command.empty()) entry.update({{"command", setting.command}, {"time_limit", setting.time_limit}});
    if (!setting.function.empty()) entry["function"] = setting.function;
    if (setting.engine.empty()) continue;
    entry.update({{"engine", setting.engine}, {"options", Json::object()}});
    for (const OptionValue& value : setting.engine_options()) entry["options"][value.name] = value.value;
  }
  return json;
}

}  // namespace robustalign::experiment
