#pragma once

#include <robustalign/evaluate/detail/events.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/jobs/options/scoring_options.hpp>

namespace robustalign::jobs {

/// The simulator with its options.
class SimulationJob {
 public:
  void declare(Options& options);
  void prepare(const Notes& notes);
  detail::TrueFamily run(std::uint64_t seed) const;

  Alphabet alphabet() const { return detail::alphabet_after(events_, model_.value().alphabet()); }
  /// Between the leaves, if there are two.
  std::optional<double> distance() const;

 private:
  void prepare_alignment(const std::string& path, const Notes& notes);
  void prepare_tree(const Notes& notes);

  ScoringOptions given_;
  SimulationOptions plain_;
  std::optional<std::string> tree_text_;
  std::optional<int> sequences_;
  std::optional<std::string> alignment_path_;
  std::optional<std::string> donors_path_;
  /// The last option that was given of those that only evolution from a root reads.
  std::optional<std::string> evolution_option_;
  std::vector<detail::Event> events_;
  std::vector<Sequence> donors_;
  bool has_donors_for_genes_ = false;
  /// The family that --alignment names.
  std::optional<detail::TrueFamily> given_family_;
  std::optional<RateModel> model_;
  Tree tree_;
};

}  // namespace robustalign::jobs
