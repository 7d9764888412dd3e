#include <robustalign/ensemble/pair_model.hpp>

#include <robustalign/ensemble/detail/ensemble.hpp>
#include <robustalign/sequence/detail/points.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign {
namespace {

void check_prior(double prior) {
  if (!(prior > 0 && prior <= 1)) throw OptionError("the prior of being related must be above 0 and at most 1");
}

void check_trace(const Trace& trace, const Sequence& sequence) {
  if (!trace.empty() && trace.size() != sequence.residues.size()) {
    throw InputError(fmt::format("record {} has {} residues, and its trace {}", detail::quote(sequence.name),
                                 sequence.residues.size(), trace.size()));
  }
  for (const std::optional<Point3>& point : trace) {
    if (point && !detail::is_possible(*point))
      throw InputError(fmt::format("an atom of record {} lies at no possible place", detail::quote(sequence.name)));
  }
}

}  // namespace

double PairPosterior::related(double prior) const {
  return log_odds && prior < 1 ? 1 / (1 + std::exp(-*log_odds) * (1 - prior) / prior) : 1;
}

PairModel PairModel::learned(Alphabet alphabet) {
  return PairModel(detail::learned_ensemble(alphabet));
}

PairModel PairModel::learned(Alphabet alphabet, Temperature temperature) {
  // Colder weights leave the range of floats, and warmer ones say nothing.
  if (!(temperature.value >= 0.4 && temperature.value <= 5))
    throw OptionError("the temperature of the learned model must be from 0.4 to 5");
  return PairModel(detail::learned_ensemble(alphabet, temperature.value));
}

PairModel::PairModel(std::vector<Scoring> scorings, Beta beta, bool gaps_touch)
    : ensemble_(detail::scored_ensemble(std::move(scorings), beta, gaps_touch)) {}

Alphabet PairModel::alphabet() const {
  return ensemble_->alphabet();
}

PreparedSequence PairModel::prepare(const Sequence& sequence) const {
  return prepare(sequence, {});
}

PreparedSequence PairModel::prepare(const Sequence& sequence, Evidence evidence) const {
  detail::Prepared prepared{ensemble_, detail::encode(sequence, alphabet())};
  check_trace(evidence.trace, sequence);
  if (alphabet() == Alphabet::protein) {
    prepared.trace = std::move(evidence.trace);
    if (evidence.homologs) prepared.homologs = evidence.homologs->pool_;
  }
  ensemble_->prepare(prepared);
  return PreparedSequence(std::make_shared<const detail::Prepared>(std::move(prepared)));
}

const detail::Prepared& PairModel::own(const PreparedSequence& sequence) const {
  if (sequence.data_->owner != ensemble_) throw OptionError("the sequence was prepared by another pair model");
  return *sequence.data_;
}

PairPosterior PairModel::posterior(const PreparedSequence& a, const PreparedSequence& b, const PairOptions& options,
                                   const Budget& budget) const {
  detail::check_least_probability(options.min_probability);
  check_prior(options.prior);
  return ensemble_->posterior(own(a), own(b), options, budget);
}

Sampler PairModel::sampler(const PreparedSequence& a, const PreparedSequence& b, double prior,
                           const Budget& budget) const {
  check_prior(prior);
  return Sampler(ensemble_->samples(own(a), own(b), prior, budget));
}

}  // namespace robustalign
