#pragma once

#include <robustalign/experiment/case.hpp>
#include <robustalign/experiment/config.hpp>

#include <filesystem>

namespace robustalign::experiment {

struct OutsideRun {
  /// "ok", "timeout", or "failed: " and a cause that is the same in every run.
  std::string status;
  MultipleAlignment rows;
  /// Of each column, if the program gave them.
  std::vector<double> confidence;
  double cpu_seconds = 0;
  /// The last line of its standard error, if it failed.
  std::string remark;

  /// For an error in reading the rows, or in the confidences after them.
  void note_wrong_output(const Error& wrong);
};

/// A method's rows, which it named s1, s2 and so on, in the case's order and under its names. Throws InputError unless
/// they spell its sequences.
MultipleAlignment rows_for(const Case& given, const MultipleAlignment& output);
/// Throws InputError unless there is one from 0 to 1 for each column.
void check_confidences(std::span<const double> values, std::size_t columns);

/// Whether the program is there to run, by its path from `folder` or on the PATH.
bool can_start(const std::string& program, const std::filesystem::path& folder);

/// Runs the setting's command, with no shell, in `folder`. {input} stands for a FASTA file of the
/// sequences, which is also its standard input, and {output} for the file of its alignment; without
/// that, the alignment is its standard output. To {confidence} it writes a number from 0 to 1 for each column.
/// `scratch` is a folder to make and remove.
OutsideRun run_outside(const Setting& setting, const Case& given, const std::filesystem::path& folder,
                       const std::filesystem::path& scratch);

/// The same for a program that makes a Newick tree from aligned rows. It may add ".treefile" to {output}, as IQ-TREE
/// does. Throws InputError if the program fails.
Tree outside_tree(const std::vector<std::string>& command, const MultipleAlignment& rows,
                  const std::filesystem::path& folder, const std::filesystem::path& scratch);

}  // namespace robustalign::experiment
