#pragma once

#include "session.hpp"

#include <robustalign/jobs/family/family_job.hpp>

namespace robustalign::cli {

using jobs::FamilyInput;

/// What the commands `msa` and `assess` add to their job: their formats, and what they write of a result.
class FamilySession : public Session {
 public:
  FamilySession(jobs::FamilyJob& job, std::vector<report::Format> formats) : Session(std::move(formats)), job_(job) {}

  void declare_output(jobs::Options& options);
  /// Whether any option of declare_output() was given.
  bool changes_output() const { return job_.filter().is_given() || map_path_ || translation_path_ || confidence_row_; }
  /// Also settles the default format.
  void check_output();

  /// With the threads, and with the confidences unless they would be costly and unused.
  MsaOptions options_of(const FamilyInput& input, Progress& progress) const;

  /// Runs the job and writes its result. `inspect` sees the alignment first.
  Exit write_family(const FamilyInput& input, const MsaOptions& options,
                    const std::function<void(const FamilyAlignment&)>& inspect = {}) const;

 private:
  jobs::FamilyJob& job_;
  std::optional<std::string> map_path_;
  std::optional<std::string> translation_path_;
  bool confidence_row_ = false;
};

}  // namespace robustalign::cli
