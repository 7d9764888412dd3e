#pragma once

#include <robustalign/ensemble/detail/learned/five_states.hpp>
#include <robustalign/ensemble/detail/sample_source.hpp>
#include <robustalign/ensemble/pair_model.hpp>

#include <mutex>

// What stands behind a PairModel.
namespace robustalign::detail {

/// A Side for each regime that has a network. They are made when first asked for, since the network is most of the cost
/// of a sequence, and close pairs never need it.
struct NetworkSides {
  std::mutex mutex;
  std::vector<Side> by_regime;
};

struct Prepared {
  std::shared_ptr<const Ensemble> owner;
  Codes codes;
  /// These two are the learned model's; see expected_composition().
  std::vector<float> composition;
  std::shared_ptr<NetworkSides> sides;
};

class Ensemble {
 public:
  virtual ~Ensemble() = default;

  virtual Alphabet alphabet() const = 0;
  /// Adds to the codes.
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
