#pragma once

#include <robustalign/jobs/rna/rna_jobs.hpp>

#include <array>

namespace robustalign::jobs {

struct RnaResult {
  FoldedRna a;
  FoldedRna b;
  RnaPosterior posterior;
  /// The alignment of the greatest expected accuracy, or that of the best score.
  RnaAlignment alignment;
  bool is_optimum = false;
  std::optional<StructureSurvey> survey;
  bool has_pattern = false;
  /// From RnaJob::related().
  std::optional<double> related;

  /// Empty if the two are probably related.
  std::vector<std::string> notes() const;
};

/// What a user asks of two RNAs beside their alignment, and the base pairs that the user gives.
class RnaQuery {
 public:
  void declare(Options& options);
  void check(const Notes& notes) const;

  bool surveys() const { return shapes_ || !pattern_.empty(); }
  /// Whether samples take the place of the best alignment.
  bool lists() const { return samples && !surveys(); }
  bool has_given_pairs() const { return pair_files_[0] || pair_files_[1]; }
  /// For sequence 0 or 1.
  std::optional<std::vector<WeightedPair>> given_pairs(std::size_t side, const Sequence& rna) const;

  /// Fills in all but the two RNAs.
  void answer(const RnaJob& job, const RnaEnsemble& ensemble, RnaResult& result) const;

  double min_probability = 0.01;
  std::optional<std::uint64_t> samples;
  std::uint64_t seed = 1;

 private:
  std::array<std::optional<std::string>, 2> pair_files_;
  Alignment pattern_;
  bool shapes_ = false;
};

}  // namespace robustalign::jobs
