#include <robustalign/msa/detail/comparisons.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/support/detail/parallel.hpp>

namespace robustalign::detail {
namespace {

/// Whether a tenth or more of the pairs of a sampled alignment would be wrong.
bool is_unsure(const Posterior& posterior) {
  double pairs = 0;
  double right = 0;
  for (const WeightedPair& pair : posterior.pairs) {
    pairs += pair.weight;
    right += pair.weight * pair.weight;
  }
  return right < 0.9 * pairs;
}

}  // namespace

Comparisons::Comparisons(const Recipe& recipe, std::span<const Sequence> sequences, int threads, Budget budget)
    : recipe_(recipe), sequences_(sequences), budget_(std::move(budget)), prepared_(sequences.size()) {
  parallel_for(sequences.size(), threads, [&](std::size_t k) { prepared_[k] = recipe.model.prepare(sequences[k]); });
}

Matches Comparisons::probabilities(SequencePair pair) const {
  PairPosterior posterior = recipe_.model.posterior(prepared_[pair.x].value(), prepared_[pair.y].value(),
                                                    {recipe_.cutoff, false, recipe_.prior}, budget_);
  if (const std::optional<PairModel>& second = recipe_.second_model; second && is_unsure(posterior)) {
    // The papers' ensemble takes any two to be related, so it has no say about strangers.
    const double share = recipe_.second_share * posterior.related(recipe_.prior);
    for (WeightedPair& listed : posterior.pairs) listed.weight *= 1 - share;
    add_times(posterior.pairs, share,
              second
                  ->posterior(second->prepare(sequences_[pair.x]), second->prepare(sequences_[pair.y]),
                              {recipe_.cutoff, false}, budget_)
                  .pairs);
    keep_from(posterior.pairs, recipe_.cutoff);
  }
  Matches matches;
  matches.reserve(posterior.pairs.size());
  for (const auto [i, j, probability] : posterior.pairs) matches.push_back({i, j, static_cast<float>(probability)});
  return matches;
}

std::vector<Matches> Comparisons::samples(SequencePair pair, std::size_t count, std::uint64_t seed) const {
  const Sampler sampler =
      recipe_.model.sampler(prepared_[pair.x].value(), prepared_[pair.y].value(), recipe_.prior, budget_);
  std::vector<Matches> drawn(count);
  for (std::size_t k = 0; k < count; ++k) {
    for (const ResiduePair match : sampler.draw(seed, k).alignment) drawn[k].push_back({match.i, match.j, 1});
  }
  return drawn;
}

double expected_accuracy(const Matches& matches, std::size_t shorter_length) {
  std::vector<WeightedPair> pairs;
  pairs.reserve(matches.size());
  for (const Match match : matches) pairs.push_back({match.i, match.j, match.probability});
  double sum = 0;
  auto next = pairs.begin();
  for (const ResiduePair chosen : expected_accuracy_alignment(pairs)) {
    while (next->i != chosen.i || next->j != chosen.j) ++next;
    sum += next->weight;
  }
  return sum / static_cast<double>(shorter_length);
}

}  // namespace robustalign::detail
