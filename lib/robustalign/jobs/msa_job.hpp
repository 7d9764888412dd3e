#pragma once

#include <robustalign/jobs/scoring_options.hpp>
#include <robustalign/msa/msa.hpp>

namespace robustalign::jobs {

/// The multiple aligner with its options.
class MsaJob {
 public:
  void declare(Options& options);
  /// Reads the files that the options name, and settles the alphabet.
  MsaOptions prepare(std::span<const Sequence> sequences, const Notes& notes) const;

 private:
  ScoringOptions given_;
  MsaOptions plain_;
  std::optional<std::string> tree_path_;
};

}  // namespace robustalign::jobs
