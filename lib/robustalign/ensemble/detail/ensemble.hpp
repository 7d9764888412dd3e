#pragma once

#include <robustalign/ensemble/detail/sample_source.hpp>
#include <robustalign/ensemble/pair_model.hpp>

// What stands behind a PairModel.
namespace robustalign::detail {

/// What the learned model keeps of a sequence; see learned/regime_choice.hpp.
struct LearnedSequence;

struct Prepared {
  std::shared_ptr<const Ensemble> owner;
  Codes codes;
  /// Null under the papers' models.
  std::shared_ptr<const LearnedSequence> learned;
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
std::shared_ptr<const Ensemble> scored_ensemble(std::vector<Scoring> scorings, Beta beta, bool gaps_touch);

}  // namespace robustalign::detail
