#pragma once

#include <robustalign/ensemble/detail/learned/window_sum.hpp>
#include <robustalign/ensemble/segments.hpp>

// The principal alignment, cut at its long gaps, gives the first segments. Each stretch that they leave is then summed
// against the other sequence, on both strands for nucleotides, and so on for what that leaves (as in LALIGN and HMMER).
namespace robustalign::detail {

class SegmentSearch {
 public:
  /// Takes the principal alignment as one segment. The learned model prepared the two, and `principal` is its
  /// posterior, with positions and at even prior odds.
  SegmentSearch(const PreparedSequence& a, const PreparedSequence& b, PairPosterior principal);

  /// The learned model of the sequence's alphabet.
  static PairModel model_of(const PreparedSequence& sequence) {
    return PairModel::learned(sequence.data_->owner->alphabet());
  }

  /// If it throws LimitError, the segments stay as they were.
  void complete(const Budget& budget);
  /// The first half of complete(), for stretches of at least this many residues. It leaves segments() as they were.
  void search_further(int shortest, const Budget& budget);

  /// Whether the search ended at tuning::kMostSegments, and may have missed some.
  bool stopped_early() const { return stopped_early_; }
  /// In order of a.
  const std::vector<Segment>& segments() const { return segments_; }
  /// The principal alignment without its unsure ends, if the two are even probably related. It is a segment only if
  /// they surely are.
  const std::optional<Segment>& principal() const { return principal_; }
  /// The principal alignment of greatest expected accuracy.
  const Alignment& likeliest() const { return likeliest_; }
  /// The principal posterior, with the pairs of each other segment as far as their residues were still free. So a
  /// swapped domain is as sure as it would be alone, while a second copy stays the rival that it was. These pairs
  /// need not fit in one alignment.
  Posterior& confidences() { return confidences_; }
  /// The match probabilities of the other segments on the given strand, each as sure as it would be alone.
  const std::vector<WeightedPair>& further_pairs() const { return further_pairs_; }

 private:
  /// A segment as it is being found. If it is inverted, its positions in b count along the other strand.
  struct Run {
    Alignment pairs;
    bool inverted = false;
  };

  std::vector<Run> runs_of(const Alignment& alignment, const Posterior& posterior, bool inverted) const;
  bool is_break(ResiduePair from, ResiduePair to) const;
  Segment as_segment(const Run& run, double log_odds) const;
  /// On the given strand: the stretches of one side that the run covers, without its longer gaps.
  std::vector<ResidueRange> paired_ranges(const Run& run, int ResiduePair::*side) const;
  /// On the given strand: the stretches of a, or of b, that no run covers.
  std::vector<ResidueRange> uncovered(bool of_a) const;
  /// Its joints are the ends of all runs but `without`. `of_b` is on the given strand.
  std::unique_ptr<RegimePair> window(ResidueRange of_a, ResidueRange of_b, bool inverted, const Run* without = nullptr);
  /// That the two stretches of one of `runs_` are related, whatever the rest is.
  double own_log_odds(const Run& run, const Budget& budget);
  void drop_chance_runs(const Budget& budget);
  /// Adds the runs of the better strand, if its odds are high enough.
  void search(ResidueRange of_a, ResidueRange of_b, const Budget& budget);
  void add_confidences(const Posterior& posterior);
  void join_runs();
  void cut_runs_around_others();
  void part_runs();

  std::shared_ptr<const Prepared> a_;
  std::shared_ptr<const Prepared> b_;
  /// The reverse complement, once it is needed.
  std::optional<Prepared> turned_b_;
  const LearnedWeights& model_;
  int m_;
  int n_;
  double log_odds_;
  Posterior confidences_;
  std::vector<WeightedPair> further_pairs_;
  Alignment likeliest_;
  std::optional<Segment> principal_;
  bool stopped_early_ = false;
  std::vector<Run> runs_;
  std::vector<Segment> segments_;
};

}  // namespace robustalign::detail
