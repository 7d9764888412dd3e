#pragma once

#include <robustalign/evaluate/detail/events.hpp>
#include <robustalign/experiment/json_document.hpp>
#include <robustalign/experiment/measures.hpp>

#include <memory>

namespace robustalign::experiment {

/// Of configs and of result folders. A later release reads every earlier one.
inline constexpr int kConfigFormat = 1;
inline constexpr int kFolderFormat = 1;

inline constexpr std::size_t kMostSettings = 2'000;
inline constexpr std::size_t kMostRows = 3'000'000;

/// An option as the command line would have it.
struct OptionValue {
  std::string name;
  std::string value;
  Node place;
  /// Whether it fills a placeholder of an outside program, and is no option of ours.
  bool in_command = false;
};
using OptionValues = std::vector<OptionValue>;

/// Replaces each "{name}" in a command's words with `text`. Returns whether there was any.
bool fill_placeholder(std::vector<std::string>& words, const std::string& name, const std::string& text);

/// A method at one point of its sweeps.
struct Setting {
  std::string method;
  /// Empty for an outside program or a function.
  std::string engine;
  /// That program; or for the engine "assess", the one whose alignment it judges.
  std::vector<std::string> command;
  double time_limit = 0;
  /// What a Python function is called. It is only a record, since the caller finds the function by the method's name.
  std::string function;
  OptionValues fixed;
  OptionValues swept;
  Node place;

  /// The fixed and the swept values that are for our engine, and not for the command.
  OptionValues engine_options() const;
  /// The method and its swept values, but for some.
  std::string label(const std::vector<std::string>& without = {}) const;
};

struct DataSource {
  std::string name;
  Node place;
  /// A folder with ref/ and perhaps in/, and a pattern for the names in it.
  std::optional<Node> benchmark;
  std::string match = "*";
  std::vector<Node> files;
  /// "family", "all" or "paired".
  std::string pairs;
  std::optional<Node> reference;
  /// Nothing unless it is a simulation.
  std::optional<OptionValues> simulation;
  std::size_t replicates = 1;
  /// Empty, or how each case is made into strangers; see decoy.hpp.
  std::string decoy;
  /// For data with a reference. A simulation has them among its options.
  std::vector<detail::Event> events;
};

/// A property of a case, from `least` up to and including `most`.
struct Condition {
  std::size_t property = 0;
  double least = 0;
  double most = 0;
};

struct Subset {
  std::string name;
  std::vector<Condition> conditions;
};

/// By a property's value between breaks, or by data set if there is no property.
struct Grouping {
  std::optional<std::size_t> property;
  std::vector<double> breaks;
};

struct Config {
  /// Checks all that can be checked without the data.
  explicit Config(detail::TextFile file);

  /// As it was given, with the sweeps crossed and the defaults filled in.
  Json resolved() const;

  bool compares_settings() const;
  bool has_functions() const;
  /// The setting that others are compared with: the config's choice, or the first, that gives the measure.
  std::size_t baseline_for(const Measure& measure) const;

  /// The Nodes point into it.
  std::unique_ptr<JsonDocument> document;
  std::string title;
  std::string description;
  std::uint64_t seed = 1;
  std::vector<DataSource> data;
  std::vector<Setting> settings;
  std::optional<std::size_t> baseline;
  /// The names of all swept options.
  std::vector<std::string> swept;
  std::vector<Measure> measures;
  /// What each row records: the measures, and then the weights of those that have any.
  std::vector<Measure> recorded;
  /// An outside program that makes a tree from an alignment, for measure::kTreeError.
  std::vector<std::string> tree_command;
  std::vector<Condition> filter;
  std::vector<Grouping> group_by;
  std::vector<Subset> subsets;
  /// Pairs of measures to plot against each other: x and y, as indices into `measures`.
  std::vector<std::pair<std::size_t, std::size_t>> curves;
};

}  // namespace robustalign::experiment
