#include "help.hpp"

#include "option_groups.hpp"

#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::cli {
namespace {

constexpr std::string_view kPurpose = "sequence alignment that says which parts can be trusted";
constexpr std::string_view kInputs =
    "Sequences may be FASTA, FASTQ, GenBank, EMBL, UniProt, PDB, mmCIF, a table or an alignment; plain or compressed; "
    "- is standard input. "
    "Two files give each record of A against each of B, and one file gives all of its pairs.";
constexpr std::string_view kExits = "0 done, 1 bad input or a failed write, 2 bad usage, 3 a limit was reached.";

/// Lines after the first are indented; the first is taken to begin at `indent` too.
std::string wrapped(std::string_view text, std::size_t indent) {
  constexpr std::size_t kWidth = 100;
  std::string out;
  std::size_t column = indent;
  for (const std::string_view word : detail::words(text)) {
    if (column > indent && column + 1 + word.size() > kWidth) {
      out += '\n' + std::string(indent, ' ');
      column = indent;
    } else if (column > indent) {
      out += ' ';
      ++column;
    }
    out += word;
    column += word.size();
  }
  return out + '\n';
}

jobs::Options options_of(Command& command) {
  jobs::Options options;
  command.declare(options);
  return options;
}

std::string spelling(const jobs::Option& option) {
  return fmt::format("{}--{}{}{}", option.letter != 0 ? fmt::format("-{}, ", option.letter) : "", option.name,
                     option.value.empty() ? "" : " ", option.value);
}

std::string group_text(const OptionGroup& group) {
  constexpr std::size_t kIndent = 28;
  std::string text = fmt::format("\n{}:\n", group.title);
  for (const jobs::Option& option : group.options) {
    const std::string left = "  " + spelling(option);
    text += left.size() + 2 > kIndent ? left + '\n' + std::string(kIndent, ' ') : fmt::format("{:{}}", left, kIndent);
    text += wrapped(option.help, kIndent);
  }
  return text;
}

std::string roff(std::string_view text) {
  std::string out;
  for (const char c : text) out += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : std::string(1, c);
  return out;
}

}  // namespace

std::string overview(const Commands& commands) {
  std::string text =
      fmt::format("robustalign: {}\n\nUsage: robustalign [COMMAND] [OPTIONS] FILES\n\nCommands:\n", kPurpose);
  for (const auto& command : commands)
    text += fmt::format("  {:12}{}", command->describe().name, wrapped(command->describe().summary, 14));
  Command& main_job = *commands.front();
  return text +
         fmt::format(
             "\n{}Exit status: {}\n\nrobustalign COMMAND --help lists all options of a command. With no command, it is "
             "align.\n{}\nExample:\n  {}\n",
             wrapped(kInputs, 0), kExits, group_text(grouped_options(main_job).front()), main_job.describe().example);
}

std::string help_for(Command& command) {
  const Description about = command.describe();
  std::string text =
      fmt::format("Usage: robustalign {} [OPTIONS] {}\n{}", about.name, about.arguments, wrapped(about.summary, 0));
  for (const OptionGroup& group : grouped_options(command)) text += group_text(group);
  return text + fmt::format("\nExample:\n  {}\n", about.example);
}

std::string man_page(const Commands& commands) {
  std::string text = fmt::format(
      ".TH ROBUSTALIGN 1 \"\" \"robustalign {}\"\n.SH NAME\nrobustalign \\- {}\n.SH SYNOPSIS\n.B robustalign\n"
      "[\\fICOMMAND\\fR] [\\fIOPTIONS\\fR] \\fIFILES\\fR\n.SH DESCRIPTION\nWith no command, it is "
      "\\fBalign\\fR.\n{}\n.SH COMMANDS\n",
      ROBUSTALIGN_VERSION, kPurpose, roff(kInputs));
  for (const auto& command : commands) {
    const Description about = command->describe();
    text += fmt::format(".SS {} {}\n{}.\n", about.name, about.arguments, roff(about.summary));
    for (const OptionGroup& group : grouped_options(*command)) {
      text += fmt::format(".PP\n{}:\n", group.title);
      for (const jobs::Option& option : group.options)
        text += fmt::format(".TP\n\\fB{}\\fR\n\\&{}\n", roff(spelling(option)), roff(option.help));
    }
    text += fmt::format(".PP\nExample: \\fB{}\\fR\n", roff(about.example));
  }
  return text + fmt::format(
                    ".SH EXIT STATUS\n{}\n.SH ENVIRONMENT\n.TP\n.B NO_COLOR\nTurns colour off.\n"
                    ".SH SEE ALSO\nThe manual and the examples, in /usr/share/doc/robustalign.\n",
                    kExits);
}

std::string bash_completion(const Commands& commands) {
  std::string names;
  std::string flags;
  std::string values;
  for (const auto& command : commands) {
    const std::string name = command->describe().name;
    names += name + ' ';
    flags += fmt::format("    {}) words='--help", name);
    for (const jobs::Option& option : options_of(*command)) {
      flags += " --" + option.name;
      if (option.value.empty() || !detail::is_lower(option.value[0])) continue;  // only choices are in lower case
      std::string choices = option.value;
      std::ranges::replace(choices, '|', ' ');
      values += fmt::format("    {}--{}) words='{}' ;;\n", name, option.name, choices);
    }
    flags += "' ;;\n";
  }
  return fmt::format(R"bash(_robustalign() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} command=${{COMP_WORDS[1]}} words=''
  [[ ' {0}' == *" $command "* ]] || command=align
  if [[ $word == -* ]]; then case $command in
{1}  esac
  elif ((COMP_CWORD == 1)); then words='{0}'
  else case $command${{COMP_WORDS[COMP_CWORD-1]}} in
{2}  esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _robustalign robustalign
)bash",
                     names, flags, values);
}

}  // namespace robustalign::cli
