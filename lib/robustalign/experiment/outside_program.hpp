#pragma once

#include <robustalign/experiment/case.hpp>
#include <robustalign/experiment/config.hpp>

#include <filesystem>

namespace robustalign::experiment {

struct OutsideRun {
  /// "ok", "timeout", or "failed: " and a cause that is the same in every run.
  std::string status;
  MultipleAlignment rows;
  double cpu_seconds = 0;
  /// The last line of its standard error, if it failed.
  std::string remark;
};

/// Runs the setting's command, with no shell, in `folder`. {input} stands for a FASTA file of the
/// sequences, which is also its standard input, and {output} for the file of its alignment; without
/// that, the alignment is its standard output. `scratch` is a folder to make and remove.
OutsideRun run_outside(const Setting& setting, const Case& given, const std::filesystem::path& folder,
                       const std::filesystem::path& scratch);

}  // namespace robustalign::experiment
