#pragma once

#include <robustalign/ensemble/evidence.hpp>
#include <robustalign/ensemble/sampler.hpp>
#include <robustalign/support/budget.hpp>

#include <memory>
#include <optional>
#include <vector>

namespace robustalign {

namespace detail {
class Ensemble;
struct Prepared;
class SegmentSearch;
}  // namespace detail

/// A sequence that keeps all that a model works out from it alone. Copies are cheap.
class PreparedSequence {
 private:
  friend class PairModel;
  friend class detail::SegmentSearch;
  explicit PreparedSequence(std::shared_ptr<const detail::Prepared> data) : data_(std::move(data)) {}
  std::shared_ptr<const detail::Prepared> data_;
};

struct PairOptions {
  /// Less likely pairs are not listed.
  double min_probability = 1e-4;
  /// Whether to fill Posterior::a and b.
  bool positions = true;
  /// That the two are related, before a look at them. At 1 the probabilities are those given that they are.
  double prior = 0.5;
  /// The share of identical residues, if it is roughly known. The learned model then sums over the one regime that
  /// suits it, which is a few times quicker.
  std::optional<double> identity;
};

struct PairPosterior : Posterior {
  /// ln P(sequences | related) / P(sequences | unrelated). The papers' ensembles take them to be related, and have
  /// none.
  std::optional<double> log_odds;
  /// The same odds from the two sequences alone, if any Evidence was used.
  std::optional<double> log_odds_by_letters;
  bool used_coordinates = false;
  /// How many of the Homologs were used for a, and for b.
  std::array<int, 2> relatives{};

  /// The probability that the two are related.
  double related(double prior = 0.5) const;
};

/// A distribution over the alignments of any two sequences. Copies are cheap, and it may be used from several threads.
///
/// Each call adds its work to the budget, so one Budget passed to many calls holds them to one limit.
class PairModel {
 public:
  /// Allows for strangers, fragments, long gaps and biased composition, and finds the distance itself.
  /// The alignment with no pairs stands for "unrelated", and weighs 1.
  static PairModel learned(Alphabet alphabet);
  /// With each alignment's weight raised to the power 1 / temperature, which is from 0.4 to 5. Its odds then say
  /// nothing of being related, so give it a prior of 1.
  static PairModel learned(Alphabet alphabet, Temperature temperature);
  /// The papers' ensemble, in which an alignment weighs exp(beta * score); with several scorings, the mean of theirs.
  /// In Probalign's, a gap in one sequence never touches one in the other.
  PairModel(std::vector<Scoring> scorings, Beta beta, bool gaps_touch = true);

  Alphabet alphabet() const;
  /// Throws InputError, naming the record, for a letter outside the alphabet.
  PreparedSequence prepare(const Sequence& sequence) const;
  /// Only the learned model of proteins uses the evidence. Throws InputError for a trace of another length than the
  /// sequence, or with a point that is not finite.
  PreparedSequence prepare(const Sequence& sequence, Evidence evidence) const;

  /// These take sequences that this model, or a copy of it, prepared.
  PairPosterior posterior(const PreparedSequence& a, const PreparedSequence& b, const PairOptions& options = {},
                          const Budget& budget = {}) const;
  /// The learned model's scores are in nats.
  Sampler sampler(const PreparedSequence& a, const PreparedSequence& b, double prior = 0.5,
                  const Budget& budget = {}) const;

 private:
  explicit PairModel(std::shared_ptr<const detail::Ensemble> ensemble) : ensemble_(std::move(ensemble)) {}
  const detail::Prepared& own(const PreparedSequence& sequence) const;

  std::shared_ptr<const detail::Ensemble> ensemble_;
};

}  // namespace robustalign
