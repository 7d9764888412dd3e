#include "console.hpp"
#include "help.hpp"
#include "interrupt.hpp"
#include "parse.hpp"

#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/detail/system.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <filesystem>

namespace robustalign::cli {
namespace {

Exit print(const std::string& text) {
  detail::write_file("-", text);
  return Exit::done;
}

/// Without this, a mistyped command would be reported only as a missing file.
void check_first_word(const std::string& word, const Commands& commands) {
  std::error_code ignored;
  if (!std::ranges::all_of(word, detail::is_letter) || std::filesystem::exists(word, ignored)) return;
  std::vector<std::string> names;
  for (const auto& command : commands) names.push_back(command->describe().name);
  throw OptionError(fmt::format("{} is no command and no file; the nearest command is {}", detail::quote(word),
                                detail::nearest_name(word, names)));
}

Exit run(std::vector<std::string> words) {
  const Commands commands = all_commands();
  if (words.empty())
    throw OptionError("give two sequences, as in: " + commands.front()->describe().example +
                      "\nrobustalign --help says more");
  if (words[0] == "--man-page") return print(man_page(commands));
  if (words[0] == "--bash-completion") return print(bash_completion(commands));

  if (words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const auto named =
      std::ranges::find(commands, words[0], [](const auto& command) { return command->describe().name; });
  const auto has = [&](std::string_view word) {
    return std::ranges::find(words, word) < std::ranges::find(words, "--");
  };
  if (has("--version")) return print("robustalign " ROBUSTALIGN_VERSION "\n");
  if (has("--help") || has("-h")) return print(named == commands.end() ? overview(commands) : help_for(**named));
  if (named == commands.end()) {
    check_first_word(words[0], commands);
  } else {
    words.erase(words.begin());
  }
  Command& command = named == commands.end() ? *commands.front() : **named;
  return command.run(parse(command, std::move(words)));
}

Exit run_and_report(int count, char** values) {
  const auto fail = [](Exit status, std::string_view message) {
    say("error", message);
    return status;
  };
  try {
    std::vector<std::string> words(values + std::min(count, 1), values + count);
    if (count > 0 && std::filesystem::path(values[0]).filename() == "probalign")
      words.insert(words.begin(), {"msa", "--preset", "probalign"});
    const Cancellation::Scope scope(cancellation_by_interrupt());
    return run(std::move(words));
  } catch (const Cancelled&) {
    end_as_interrupted();
  } catch (const OptionError& error) {
    return fail(Exit::bad_usage, error.what());
  } catch (const LimitError& error) {
    return fail(Exit::limit, jobs::with_remedy(error));
  } catch (const Error& error) {
    return fail(Exit::bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(Exit::limit, "out of memory; try fewer --threads, or a lower --max-memory");
  } catch (const std::system_error& error) {
    return fail(Exit::bad_input, error.what());
  } catch (const std::exception& error) {
    return fail(Exit::bad_input, fmt::format("a fault in robustalign itself: {}", error.what()));
  }
}

}  // namespace
}  // namespace robustalign::cli

int main(int count, char** values) {
  // A closed pipe or a full quota is then a failed write like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  robustalign::detail::prepare_heap();
  return static_cast<int>(robustalign::cli::run_and_report(count, values));
}
