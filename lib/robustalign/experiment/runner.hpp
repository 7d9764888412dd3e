#pragma once

#include <robustalign/jobs/options/option.hpp>

#include <functional>
#include <optional>

// Configs, the runner and its tables. This folder is not installed.
namespace robustalign::experiment {

/// Runs a method or a measure that is the caller's own function, from any thread. It takes JSON and gives JSON.
using CallFunction = std::function<std::string(const std::string&)>;

struct Request {
  /// --study, --data and --shard.
  void declare(jobs::Options& options);

  std::string config;
  /// If it is given, this is the config, and `config` is only its name.
  std::optional<std::string> config_text;
  /// If it is given, `config` is a file of sequences, and this names the study to run on them.
  std::optional<std::string> study;
  /// What "{data}/" stands for in the config.
  std::optional<std::string> data_folder;
  std::string out;
  /// Such as "2/8".
  std::optional<std::string> shard;
  int threads = 0;
  /// Only Python has one.
  CallFunction call;
  std::function<void(std::size_t done, std::size_t total)> progress = [](std::size_t, std::size_t) {};
  jobs::Notes notes = [](const std::string&) {};
  /// Hears what was written.
  jobs::Notes finished = [](const std::string&) {};
};

/// Checks the config and its data, and says what a run would do.
std::string dry_run(const Request& request);

/// Does the rows that the folder lacks. With no shard, it then writes the tables and the report; and
/// after that throws InputError if a method has no good row.
void run(const Request& request);

/// Writes the tables and the report from the shards in these folders; from those in `out` if none is given.
void merge(const Request& request, std::vector<std::string> folders);

/// The JSON Schema of a config.
std::string config_schema();

}  // namespace robustalign::experiment
