#include <robustalign/jobs/pair/pair_job.hpp>

#include <robustalign/ensemble/detail/circles.hpp>
#include <robustalign/ensemble/detail/ranges/over_distances.hpp>
#include <robustalign/jobs/options/set_options.hpp>
#include <robustalign/jobs/pair/tuning.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/sequence/detail/strand.hpp>

#include <bit>
#include <cmath>

namespace robustalign::jobs {

void PairJob::declare_strand(Options& options) {
  options.push_back(choice("strand", {"given", "both"},
                           "With both, the second nucleotide sequence is reverse-complemented if it then fits [given]",
                           [this](std::size_t k) { both_strands_ = k == 1; }));
  options.push_back(
      flag("circular", "The nucleotide sequences are circles: turn the second to the start of the first", circular_));
}

void PairJob::prepare(std::span<const Sequence> sequences, const Notes& notes) {
  if (given_.scores && (both_strands_ || circular_))
    throw OptionError(
        "--scores is for the sequences as they are given, so it goes with no --strand both or --circular");
  resolved_ = resolve(given_, sequences, notes);
  model_ =
      resolved().learned ? PairModel::learned(resolved().alphabet()) : PairModel({resolved().scoring}, resolved().beta);
  if (const std::optional<ScoringFamily>& family = resolved().family) {
    // A temperature that is given for the probabilities alone must not move the distance of the verdict.
    finder_.emplace(*family, resolved().auto_range ? resolved().beta : Beta(Temperature{1}));
  }
  evidence_ = evidence_options_.load(resolved().alphabet(), sequences, notes);
  chain_finder_.emplace(evidence_.chains);
  if (both_strands_ && !tries_both_strands()) notes(no_effect("--strand", "on proteins"));
  if (circular_ && resolved().alphabet() == Alphabet::protein) notes(no_effect("--circular", "on proteins"));
}

const Chain* PairJob::chain_for(const Sequence& sequence, const Chain* given) const {
  if (!has_further_chains() || detail::has_coordinates(given)) return given;
  const std::optional<Chain>& found =
      found_chains_.get({sequence.name, sequence.residues}, [&] { return chain_finder_.value().find(sequence); });
  return found ? &*found : given;
}

Pair PairJob::pair(const Sequence& a, const Sequence& b, std::array<const Chain*, 2> chains) const {
  Pair made = on_better_strand(a, b);
  // The numbers of a sequence that was turned no longer hold.
  made.chains = {chain_for(a, chains[0]), made.is_reversed ? nullptr : chain_for(b, chains[1])};
  if (!circular_ || resolved().alphabet() == Alphabet::protein) return made;
  const int offset = detail::offset_of_start(made.b(), a, made.budget).value_or(0);
  made.offset = offset;
  if (offset == 0) return made;
  Pair turned{a,     b, made.budget, std::make_shared<Sequence>(detail::rotated(made.b(), offset)), made.is_reversed,
              offset};
  turned.chains[0] = made.chains[0];
  return turned;
}

Pair PairJob::on_better_strand(const Sequence& a, const Sequence& b) const {
  Pair made{a, b, limits_};
  if (!tries_both_strands()) return made;
  Pair turned{a, b, made.budget, std::make_shared<Sequence>(detail::reverse_complement(b)), true};
  const double least = std::max(0.0, learned(made).log_odds.value()) + tuning::kClearlyBetterStrand;
  return learned(turned).log_odds.value() > least ? turned : made;
}

PreparedSequence PairJob::prepared_for_learned(const Sequence& sequence, const Chain* chain) const {
  const bool has_trace = detail::has_coordinates(chain);
  const auto prepare = [&] {
    return PairModel::learned(resolved().alphabet())
        .prepare(sequence, {has_trace ? chain->trace : Trace{}, evidence_.homologs});
  };
  if (!keeps_prepared_) return prepare();
  const std::pair key(sequence.residues, has_trace ? std::bit_cast<std::uintptr_t>(chain) : 0);
  const std::size_t size = sequence.residues.size() * (has_trace || has_homologs() ? tuning::kRoomOfEvidence : 1);
  return kept_.contains(key) || kept_residues_.fetch_add(size) < tuning::kMostKeptResidues ? kept_.get(key, prepare)
                                                                                           : prepare();
}

const std::pair<PreparedSequence, PreparedSequence>& PairJob::prepared_for_learned(Pair& pair) const {
  if (pair.prepared) return *pair.prepared;
  // Before the network spends its time on a pair that is too large.
  detail::make_grid(pair.a, pair.b(), resolved().alphabet(), Mode::local, pair.budget.limits());
  return pair.prepared.emplace(prepared_for_learned(pair.a, pair.chains[0]),
                               prepared_for_learned(pair.b(), pair.chains[1]));
}

std::pair<PreparedSequence, PreparedSequence> PairJob::prepared(Pair& pair) const {
  return resolved().learned ? prepared_for_learned(pair)
                            : std::pair(model().prepare(pair.a), model().prepare(pair.b()));
}

const PairPosterior& PairJob::learned(Pair& pair) const {
  if (pair.learned) return *pair.learned;
  const auto& [a, b] = prepared_for_learned(pair);
  return pair.learned.emplace(PairModel::learned(resolved().alphabet()).posterior(a, b, {}, pair.budget));
}

IntervalPosterior PairJob::bounded_posterior(const Pair& pair, PamRange range, const PosteriorOptions& options) const {
  if (!resolved().set && resolved().family)
    return detail::interval_posterior(grid_of(pair), resolved().family.value(), range, resolved().beta, options,
                                      pair.budget);
  return detail::set_posterior(
      grid_of(pair), set_over(resolved(), range), [&](double units) { return given_.beta_for(units); }, options,
      pair.budget);
}

Limits PairJob::limits_for_grids() const {
  return {std::max(limits_.memory, Limits{}.memory), std::max(limits_.work, Limits{}.work)};
}

detail::Grid PairJob::grid_of(const Pair& pair) const {
  return detail::make_grid(pair.a, pair.b(), resolved().alphabet(), resolved().scoring.mode, limits_for_grids());
}

Alignment PairJob::guide_for(const Pair& pair) const {
  return optimal_alignments(pair.a, pair.b(), resolved().scoring, limits_for_grids()).alignments.first(1).at(0);
}

const detail::LikelyDistance& PairJob::distance(Pair& pair) const {
  if (!pair.distance) pair.distance = finder_.value().find(grid_of(pair), guide_for(pair), pair.budget);
  return pair.distance.value();
}

double PairJob::rough_distance(const Pair& pair) const {
  return finder_.value().rough_distance(grid_of(pair), guide_for(pair));
}

PamRange PairJob::range_for(Pair& pair) const {
  if (const std::optional<PamRange> range = resolved().range) return *range;
  const PamRange found = distance(pair).interval;
  return {std::floor(found.low), std::ceil(found.high)};  // so that the user can type it again
}

}  // namespace robustalign::jobs
