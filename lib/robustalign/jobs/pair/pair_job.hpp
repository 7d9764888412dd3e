#pragma once

#include <robustalign/ensemble/detail/ranges/distance_finder.hpp>
#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/jobs/options/evidence_options.hpp>
#include <robustalign/jobs/options/scoring_options.hpp>
#include <robustalign/pairwise/detail/chain_finder.hpp>
#include <robustalign/support/detail/memo.hpp>

#include <atomic>

namespace robustalign::jobs {

/// Two sequences as the engines get them, with what the stages of their job have found so far.
struct Pair {
  const Sequence& a;
  const Sequence& given_b;
  /// For all stages together.
  Budget budget;
  /// The given one on its other strand, or from another start, if --strand both or --circular found that to fit.
  std::shared_ptr<const Sequence> turned_b;
  bool is_reversed = false;
  /// With --circular: how many of its first bases were moved to its end, after any change of strand.
  std::optional<int> offset;
  /// a and b() as the learned model prepared them, once it has run.
  std::optional<std::pair<PreparedSequence, PreparedSequence>> prepared;
  std::optional<PairPosterior> learned;
  std::optional<detail::LikelyDistance> distance;
  /// The coordinates and the authors' numbers of a and of b. Either may be null.
  std::array<const Chain*, 2> chains{};

  const Sequence& b() const { return turned_b ? *turned_b : given_b; }
};

/// What all pairwise engines share. A command and an experiment's method both declare the options, call prepare()
/// once, and then pair() and the engine's run() for each two sequences, from any thread.
class PairJob {
 public:
  void prepare(std::span<const Sequence> sequences, const Notes& notes);
  /// Whether the prepared job fits these other sequences too. It checks them as prepare() would.
  bool suits(std::span<const Sequence> sequences, const Notes& notes) const {
    return choose_alphabet(given_.alphabet, resolved().named_alphabet, sequences, notes) == resolved().alphabet();
  }
  /// For a caller that puts each sequence in several pairs.
  void keep_prepared_sequences() { keeps_prepared_ = true; }
  /// `chains` are what the input had for the two, and must outlive the job.
  Pair pair(const Sequence& a, const Sequence& b, std::array<const Chain*, 2> chains = {}) const;
  /// The given one, which may be null; or if that has no coordinates, any that --coordinates has for the sequence.
  const Chain* chain_for(const Sequence& sequence, const Chain* given) const;
  const EvidenceOptions& evidence_options() const { return evidence_options_; }
  bool has_homologs() const { return evidence_.homologs.has_value(); }
  /// Whether --coordinates gave any chains.
  bool has_further_chains() const { return !evidence_.chains.empty(); }

  const ResolvedScoring& resolved() const { return resolved_.value(); }
  const Limits& limits() const { return limits_; }
  /// Whether the alignment that the user sees is the learned model's.
  bool shows_learned_alignment() const { return shows_likeliest_ || resolved().learned; }
  /// What makes it so.
  std::string_view flag_for_learned_alignment() const {
    return given_.offers_learned ? "--model learned" : "--likeliest";
  }
  bool tries_both_strands() const { return both_strands_ && resolved().alphabet() == Alphabet::nucleotide; }

  // These are worked out once for a pair.
  const PairPosterior& learned(Pair& pair) const;
  /// The distance under the given model, which must be no fixed matrix.
  const detail::LikelyDistance& distance(Pair& pair) const;

  /// The match probabilities of the given scorings, with their bounds over a range.
  IntervalPosterior bounded_posterior(const Pair& pair, PamRange range, const PosteriorOptions& options) const;

 protected:
  /// Only align can set it.
  bool shows_likeliest_ = false;

  void declare_strand(Options& options);
  /// The papers' ensemble at one distance, or the learned one.
  const PairModel& model() const { return model_.value(); }
  /// Under that model.
  std::pair<PreparedSequence, PreparedSequence> prepared(Pair& pair) const;
  /// The given range, or the one that the pair's likelihood allows.
  PamRange range_for(Pair& pair) const;
  /// The distance from the pairs of one alignment, in a small part of the time of distance().
  double rough_distance(const Pair& pair) const;
  detail::Grid grid_of(const Pair& pair) const;

  ScoringOptions given_;
  EvidenceOptions evidence_options_;
  Limits limits_;
  std::optional<ResolvedScoring> resolved_;

 private:
  PreparedSequence prepared_for_learned(const Sequence& sequence, const Chain* chain) const;
  const std::pair<PreparedSequence, PreparedSequence>& prepared_for_learned(Pair& pair) const;
  /// A low limit asks align for a partial answer sooner, and is no reason to refuse to look for its range.
  Limits limits_for_grids() const;
  Alignment guide_for(const Pair& pair) const;
  Pair on_better_strand(const Sequence& a, const Sequence& b) const;

  bool both_strands_ = false;
  bool circular_ = false;
  std::optional<PairModel> model_;
  std::optional<detail::DistanceFinder> finder_;
  bool keeps_prepared_ = false;
  LoadedEvidence evidence_;
  std::optional<detail::ChainFinder> chain_finder_;
  /// By name and residues.
  detail::Memo<std::pair<std::string, std::string>, std::optional<Chain>> found_chains_;
  /// By their residues, and the address of any coordinates.
  detail::Memo<std::pair<std::string, std::uintptr_t>, PreparedSequence> kept_;
  mutable std::atomic<std::size_t> kept_residues_ = 0;
};

}  // namespace robustalign::jobs
