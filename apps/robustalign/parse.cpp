#include "parse.hpp"

#include "file_clashes.hpp"

#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>

namespace robustalign::cli {
namespace {

OptionError unknown_option(const std::string& word, const jobs::Options& options, const std::string& command) {
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const jobs::Option& option : options) names.push_back("--" + option.name);
  const std::string typed = word.substr(0, word.find('='));
  return OptionError{fmt::format("{} has no option {}; the nearest is {}", command, detail::quote(typed),
                                 detail::nearest_name(typed, names))};
}

OptionError missing_value(std::string_view name) {
  return OptionError{fmt::format("{} needs a value", name)};
}

struct SortedWords {
  /// The last of each option, if it was given.
  std::vector<std::vector<std::string>> values;
  /// What is no option or value, with "--" where it stood.
  std::vector<std::string> rest;
};

SortedWords sort_words(std::vector<std::string> words, const jobs::Options& options) {
  // After "--output=", CLI11 would take the next word as the value, and that may be an input.
  for (const std::string& word : std::span(words.begin(), std::ranges::find(words, "--"))) {
    if (word.starts_with("--") && word.find('=') == word.size() - 1)
      throw missing_value(word.substr(0, word.size() - 1));
  }
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();  // and no positional option, which would split a file named [a,b] in two
  std::vector<const CLI::Option*> parsed;
  for (const jobs::Option& option : options) {
    // One command has --out and the others --output, and nobody should have to remember which.
    const std::string names = option.letter == 'o'
                                  ? "-o,--output,--out"
                                  : (option.letter != 0 ? fmt::format("-{},--", option.letter) : "--") + option.name;
    parsed.push_back((option.value.empty() ? app.add_flag(names) : app.add_option(names))
                         ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast));
  }
  try {
    std::ranges::reverse(words);  // as CLI11 wants them
    app.parse(words);
  } catch (const CLI::ArgumentMismatch& error) {
    throw missing_value(detail::words(error.what(), ":").at(0));
  } catch (const CLI::ParseError& error) {
    throw OptionError(error.what());
  }
  SortedWords sorted{{}, app.remaining()};
  for (std::size_t k = 0; k < options.size(); ++k) {
    const std::vector<std::string>& all = parsed[k]->results();
    sorted.values.emplace_back(options[k].repeats || all.empty() ? all.begin() : all.end() - 1, all.end());
  }
  return sorted;
}

void check_count(std::size_t arguments, const Description& about) {
  const std::vector<std::string_view> expected = detail::words(about.arguments);
  const std::size_t needed =
      std::ranges::count_if(expected, [](std::string_view word) { return !word.starts_with('['); });
  if (arguments < needed || (arguments > expected.size() && !about.arguments.ends_with("...]"))) {
    throw OptionError(fmt::format("{} takes {}, and got {}; for example: {}", about.name,
                                  expected.empty() ? "no files" : "the files " + about.arguments, arguments,
                                  about.example));
  }
}

}  // namespace

std::vector<std::string> parse(Command& command, std::vector<std::string> words) {
  const Description about = command.describe();
  jobs::Options options;
  command.declare(options);
  command.translate(words);
  SortedWords sorted = sort_words(std::move(words), options);

  std::vector<std::string>& arguments = sorted.rest;
  auto next = arguments.begin();
  for (; next != arguments.end() && *next != "--"; ++next) {
    if (next->size() > 1 && next->starts_with('-')) throw unknown_option(*next, options, about.name);
  }
  if (next != arguments.end()) arguments.erase(next);

  Files files{arguments};
  for (std::size_t k = 0; k < options.size(); ++k) {
    for (const std::string& value : sorted.values[k]) {
      if (value.empty() || value.starts_with("--")) throw missing_value("--" + options[k].name);
      options[k].set(value);
      if (options[k].may_name_file()) (options[k].writes ? files.written : files.read).push_back(value);
      if (options[k].companions) std::ranges::move(options[k].companions(value), std::back_inserter(files.written));
    }
  }
  check_count(arguments.size(), about);
  refuse_clashes(files);
  return std::move(arguments);
}

}  // namespace robustalign::cli
