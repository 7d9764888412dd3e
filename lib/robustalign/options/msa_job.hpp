#pragma once

#include <robustalign/msa/msa.hpp>
#include <robustalign/options/scoring_options.hpp>

namespace robustalign::options {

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

}  // namespace robustalign::options
