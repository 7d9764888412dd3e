#include "parse.hpp"

#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/core.h>
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>

namespace robustalign::cli {
namespace {

OptionError unknown_option(const std::string& word, const options::Options& options, const std::string& command) {
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const options::Option& option : options) names.push_back("--" + option.name);
  const std::string typed = word.substr(0, word.find('='));
  return OptionError{fmt::format("{} has no option {}; the nearest is {}", command, detail::quote(typed),
                                 detail::nearest_name(typed, names))};
}

}  // namespace

std::vector<std::string> parse(Command& command, std::vector<std::string> words) {
  const Description about = command.describe();
  options::Options options;
  command.declare(options);
  command.translate(words);

  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  std::vector<std::string> arguments;
  app.add_option("arguments", arguments);
  std::vector<const CLI::Option*> parsed;
  for (const options::Option& option : options) {
    const std::string names = (option.letter != 0 ? fmt::format("-{},--", option.letter) : "--") + option.name;
    parsed.push_back((option.value.empty() ? app.add_flag(names) : app.add_option(names))
                         ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast));
  }
  try {
    std::ranges::reverse(words);  // as CLI11 wants them
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    throw OptionError(error.what());
  }
  for (const std::string& word : app.remaining()) {
    if (word != "--") throw unknown_option(word, options, about.name);
  }
  for (std::size_t k = 0; k < options.size(); ++k) {
    if (parsed[k]->count() > 0) options[k].set(parsed[k]->results().back());
  }

  const std::vector<std::string_view> expected = detail::words(about.arguments);
  const auto needed = std::ranges::count_if(expected, [](std::string_view word) { return !word.starts_with('['); });
  if (std::ssize(arguments) < needed || (arguments.size() > expected.size() && !about.arguments.ends_with("...]"))) {
    throw OptionError(fmt::format("{} takes {}, and got {}; for example: {}", about.name,
                                  expected.empty() ? "no files" : "the files " + about.arguments, arguments.size(),
                                  about.example));
  }
  return arguments;
}

}  // namespace robustalign::cli
