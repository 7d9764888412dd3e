#include <robustalign/msa/detail/pair_model.hpp>

#include <robustalign/ensemble/detail/backtracker.hpp>
#include <robustalign/ensemble/detail/forward_backward.hpp>
#include <robustalign/support/detail/parallel.hpp>

namespace robustalign::detail {

PairModel::PairModel(const Recipe& recipe, std::span<const Codes> sequences, int threads)
    : recipe_(recipe), sequences_(sequences) {
  for (const Scoring& scoring : recipe.scorings) weights_.emplace_back(scoring, Beta(recipe.beta));
  if (!recipe.context) return;
  for (Weights& weights : weights_) ContextModel::builtin().correct(weights);
  contexts_.resize(sequences.size());
  parallel_for(sequences.size(), threads,
               [&](std::size_t k) { contexts_[k] = ContextModel::builtin().outputs(sequences[k]); });
}

std::pair<Grid, Weights> PairModel::problem(SequencePair pair, std::size_t scoring) const {
  Weights weights = weights_[scoring];
  if (recipe_.context) weights.features = ContextModel::features(contexts_[pair.x], contexts_[pair.y]);
  return {Grid{sequences_[pair.x], sequences_[pair.y], recipe_.scorings[scoring].mode, recipe_.gaps_touch},
          std::move(weights)};
}

Matches PairModel::probabilities(SequencePair pair) const {
  const auto count = static_cast<double>(weights_.size());
  std::vector<WeightedPair> terms;
  for (std::size_t scoring = 0; scoring < weights_.size(); ++scoring) {
    const auto [grid, weights] = problem(pair, scoring);
    const std::vector<WeightedPair> more = posterior_of(grid, weights, {recipe_.cutoff / count, false}).pairs;
    const auto middle = terms.insert(terms.end(), more.begin(), more.end());
    std::ranges::inplace_merge(terms, middle, {}, &WeightedPair::pair);
  }
  Matches matches;
  matches.reserve(terms.size());
  for (const WeightedPair& term : terms) {
    if (matches.empty() || matches.back().i != term.i || matches.back().j != term.j)
      matches.push_back({term.i, term.j, 0});
    matches.back().probability += static_cast<float>(term.weight / count);
  }
  std::erase_if(matches, [&](Match match) { return match.probability < recipe_.cutoff; });
  matches.shrink_to_fit();
  return matches;
}

std::vector<Matches> PairModel::samples(SequencePair pair, std::size_t count, Random& random) const {
  std::vector<Matches> drawn(count);
  for (std::size_t scoring = 0; scoring < std::min(count, weights_.size()); ++scoring) {
    const auto [grid, weights] = problem(pair, scoring);
    const Backtracker backtracker(grid, weights);
    for (std::size_t k = scoring; k < count; k += weights_.size()) {
      for (const ResiduePair match : backtracker.draw(random)) drawn[k].push_back({match.i, match.j, 1});
    }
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
