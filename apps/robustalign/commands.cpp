#include "command.hpp"

namespace robustalign::cli {

Commands all_commands() {
  Commands commands;
  for (const auto make :
       {align_command, optimal_command, posterior_command, sample_command, msa_command, assess_command, fold_command,
        rna_command, score_command, matrix_command, simulate_command, experiment_command}) {
    commands.push_back(make());
  }
  return commands;
}

}  // namespace robustalign::cli
