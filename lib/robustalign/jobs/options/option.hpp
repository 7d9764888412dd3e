#pragma once

#include <robustalign/model/scoring_set.hpp>
#include <robustalign/support/error.hpp>
#include <robustalign/support/limits.hpp>

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Options by name, as text. The command line, experiment configs and Python all go through these tables,
// so that a name means the same in each. This folder is not installed.
namespace robustalign::jobs {

struct Option {
  /// Without the dashes.
  std::string name;
  /// What the help calls its value; empty for a switch, which is set with "true" or "false".
  std::string value;
  std::string help;
  /// Throws OptionError with what a right value looks like; set() adds the name.
  std::function<void(std::string_view)> apply;
  char letter = 0;
  /// Whether its value is a file that gets written.
  bool writes = false;
  /// If it is set: the files that are written beside that one.
  std::function<std::vector<std::string>(const std::string&)> companions;
  /// Whether each of several values counts, and not only the last.
  bool repeats = false;
  /// If it is set, a caller may hand over the content of a file, and then use that name in the value.
  std::function<void(const std::string& name, std::string_view content)> supply;

  bool may_name_file() const { return value.ends_with("FILE"); }

  void set(std::string_view text) const;
};

using Options = std::vector<Option>;

/// Receives remarks for the user that do not stop the work.
using Notes = std::function<void(const std::string&)>;

/// The note for an option that was given in vain. `when` is such as "without --probabilities".
std::string no_effect(std::string_view flag, std::string_view when);

struct Between {
  double least = std::numeric_limits<double>::lowest();
  double most = std::numeric_limits<double>::max();
};

double to_number(std::string_view text, Between allowed = {});
/// Also takes 1e6 and 1_000_000.
std::uint64_t to_count(std::string_view text, Between allowed = {0, 1e18});
/// Such as 120:250, in either order, or a single distance.
PamRange to_range(std::string_view text);
/// Such as 16:24, in either order, or a single number.
Interval to_interval(std::string_view text, Between allowed);
/// Such as 500M or 2G.
std::uint64_t to_bytes(std::string_view text);
/// The place of `text` among the names. Case is ignored.
std::size_t to_choice(std::string_view text, const std::vector<std::string>& names);

/// These make options that store into `target`, which may be a std::optional.
template <class Target>
Option number(std::string name, std::string value, std::string help, Target& target, Between allowed = {}) {
  return {std::move(name), std::move(value), std::move(help),
          [&target, allowed](std::string_view text) { target = to_number(text, allowed); }};
}
template <class Target>
Option count(std::string name, std::string help, Target& target, Between allowed = {0, 1e18}) {
  return {std::move(name), "N", std::move(help),
          [&target, allowed](std::string_view text) { target = to_count(text, allowed); }};
}
template <class Target>
Option text(std::string name, std::string value, std::string help, Target& target) {
  return {std::move(name), std::move(value), std::move(help),
          [&target](std::string_view typed) { target = std::string(typed); }};
}
template <class Target>
Option output(std::string name, std::string help, Target& target) {
  Option option = text(std::move(name), "FILE", std::move(help), target);
  option.writes = true;
  return option;
}

/// For files that are read. The option may be repeated.
Option files(std::string name, const std::string& help, std::vector<std::string>& paths);
Option flag(std::string name, std::string help, bool& target);
/// `chosen` gets the place of the value among the names.
Option choice(std::string name, const std::vector<std::string>& names, std::string help,
              std::function<void(std::size_t)> chosen);

inline Option with_letter(char letter, Option option) {
  option.letter = letter;
  return option;
}

/// --max-memory, --max-work and --no-limits.
void declare_limits(Options& options, Limits& limits);
Option seed(std::uint64_t& target);
Option threads(int& target);

/// The message, with the flag that lifts the limit if there is one.
std::string with_remedy(const LimitError& error);

}  // namespace robustalign::jobs
