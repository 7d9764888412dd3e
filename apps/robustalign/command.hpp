#pragma once

#include <robustalign/jobs/options/option.hpp>

#include <memory>
#include <string>
#include <vector>

namespace robustalign::cli {

enum class Exit { done = 0, bad_input = 1, bad_usage = 2, limit = 3 };

struct Description {
  std::string name;
  std::string summary;
  /// Such as "A [B]"; those in brackets may be left out.
  std::string arguments;
  /// Runs from the root of the source tree.
  std::string example;
  /// The options that its help puts first.
  std::vector<std::string> common;
};

class Command {
 public:
  virtual ~Command() = default;

  virtual Description describe() const = 0;
  /// The options store into this command.
  virtual void declare(jobs::Options& options) = 0;
  /// A chance to spell other programs' flags our way.
  virtual void translate(std::vector<std::string>& /*words*/) const {}
  virtual Exit run(const std::vector<std::string>& arguments) = 0;
};

using Commands = std::vector<std::unique_ptr<Command>>;

std::unique_ptr<Command> align_command();
std::unique_ptr<Command> optimal_command();
std::unique_ptr<Command> posterior_command();
std::unique_ptr<Command> sample_command();
std::unique_ptr<Command> msa_command();
std::unique_ptr<Command> assess_command();
std::unique_ptr<Command> fold_command();
std::unique_ptr<Command> rna_command();
std::unique_ptr<Command> score_command();
std::unique_ptr<Command> matrix_command();
std::unique_ptr<Command> simulate_command();
std::unique_ptr<Command> experiment_command();

/// The main job first.
Commands all_commands();

}  // namespace robustalign::cli
