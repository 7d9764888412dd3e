#pragma once

#include <robustalign/io/detail/position_files.hpp>
#include <robustalign/jobs/options/scoring_options.hpp>

// --scores.
namespace robustalign::jobs {

/// Throws OptionError if the options also ask for a model or a distance.
void refuse_models_beside_scores(const ScoringOptions& given);

/// One file of --scores, once it is read.
class PositionScores {
 public:
  /// `sequences` is empty, or all of the job's. Throws InputError if the file is not for them.
  PositionScores(const ScoringOptions& given, std::span<const Sequence> sequences);

  /// That of a profile. A table suits either.
  std::optional<Alphabet> alphabet() const;
  ScoreMatrix matrix(Alphabet alphabet) &&;

 private:
  std::string name_;
  std::optional<detail::PositionTable> table_;
  std::optional<detail::ProfileFile> profile_;
};

}  // namespace robustalign::jobs
