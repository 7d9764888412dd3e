#pragma once

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/pairwise/detail/grid.hpp>
#include <robustalign/support/detail/random.hpp>

// What stands behind a PairModel and a Sampler.
namespace robustalign::detail {

/// What the learned model keeps of a sequence; see learned/excerpt.hpp.
struct LearnedSequence;

struct Prepared {
  std::shared_ptr<const Ensemble> owner;
  Codes codes;
  /// Null under the papers' models.
  std::shared_ptr<const LearnedSequence> learned;
  /// The Evidence. The pointer may be null.
  Trace trace;
  std::shared_ptr<const HomologPool> homologs;
};

class SampleSource {
 public:
  virtual ~SampleSource() = default;
  virtual Sample draw(Random& random) const = 0;
};

class Ensemble {
 public:
  virtual ~Ensemble() = default;

  virtual Alphabet alphabet() const = 0;
  /// Adds what the model works out from the sequence's codes alone.
  virtual void prepare(Prepared& sequence) const = 0;
  virtual PairPosterior posterior(const Prepared& a, const Prepared& b, const PairOptions& options,
                                  const Budget& budget) const = 0;
  virtual std::shared_ptr<const SampleSource> samples(const Prepared& a, const Prepared& b, double prior,
                                                      const Budget& budget) const = 0;
};

/// One for each alphabet, made when it is first asked for.
std::shared_ptr<const Ensemble> learned_ensemble(Alphabet alphabet);
std::shared_ptr<const Ensemble> learned_ensemble(Alphabet alphabet, double temperature);
std::shared_ptr<const Ensemble> scored_ensemble(std::vector<Scoring> scorings, Beta beta, bool gaps_touch);

struct ScoringToSample {
  Scoring scoring;
  std::optional<double> distance;
};

/// Draws one of the scorings, each as often, and then an alignment by its weight.
std::shared_ptr<const SampleSource> scored_samples(Grid grid, std::span<const ScoringToSample> scorings, Beta beta,
                                                   const Budget& budget);

}  // namespace robustalign::detail
