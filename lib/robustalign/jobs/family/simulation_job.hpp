#pragma once

#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/jobs/options/scoring_options.hpp>

namespace robustalign::jobs {

/// The simulator with its options.
class SimulationJob {
 public:
  void declare(Options& options);
  void prepare(const Notes& notes);
  MultipleAlignment run(std::uint64_t seed) const;

  Alphabet alphabet() const { return model_.value().alphabet(); }
  const Tree& tree() const { return tree_; }
  /// Between the leaves, if there are two.
  std::optional<double> distance() const;

 private:
  ScoringOptions given_;
  SimulationOptions plain_;
  std::optional<std::string> tree_text_;
  std::optional<int> sequences_;
  std::optional<RateModel> model_;
  Tree tree_;
};

}  // namespace robustalign::jobs
