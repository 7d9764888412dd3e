#include "command.hpp"

namespace robustalign::cli {

Commands all_commands() {
  Commands commands;
  for (const auto make : {align_command, optimal_command, posterior_command, sample_command, matrix_command}) {
    commands.push_back(make());
  }
  return commands;
}

}  // namespace robustalign::cli
