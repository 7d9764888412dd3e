#pragma once

#include "session.hpp"

#include <robustalign/jobs/family/family_run.hpp>

namespace robustalign::cli {

using jobs::FamilyInput;

/// What `msa` and `assess` share: their formats, and what they keep and write of a result.
class FamilySession : public Session {
 public:
  using Session::Session;

  void declare_output(jobs::Options& options);
  /// Whether any of those options was given.
  bool changes_output() const { return filter_.is_given() || map_path_ || confidence_row_; }
  void check_output() const;

  /// With the threads, and with confidences only if the output needs them.
  MsaOptions options_of(const jobs::MsaJob& job, const FamilyInput& input, Progress& progress) const;

  struct Stages {
    std::function<FamilyAlignment()> make;
    /// Sees the alignment when it has been filtered, and may put its rows in another order.
    std::function<void(FamilyAlignment&)> arrange;
  };
  Exit write_family(const FamilyInput& input, const MsaOptions& options, const Stages& stages) const;

 private:
  jobs::FilterJob filter_;
  std::optional<std::string> map_path_;
  bool confidence_row_ = false;
};

}  // namespace robustalign::cli
