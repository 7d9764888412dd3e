#include <robustalign/rna/detail/nesting.hpp>

#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>

namespace robustalign::detail {

std::vector<std::size_t> expected_accuracy_structure(std::span<const WeightedPair> pairs, int length) {
  // With q the probability that a base is unpaired, the expected number of right bases is the sum of all q, plus
  // 2 p(i, j) - q(i) - q(j) for each pair of the structure.
  std::vector<double> unpaired(length, 1);
  for (const WeightedPair& pair : pairs) {
    unpaired[pair.i] -= pair.weight;
    unpaired[pair.j] -= pair.weight;
  }
  std::vector<WeightedPair> gains(pairs.begin(), pairs.end());
  for (WeightedPair& pair : gains) pair.weight = 2 * pair.weight - unpaired[pair.i] - unpaired[pair.j];
  return heaviest_structure(gains, length);
}

std::vector<std::size_t> heaviest_structure(std::span<const WeightedPair> pairs, int length) {
  // Only a pair that gains something can be chosen, and those are few.
  struct Candidate {
    std::size_t place;
    double gain;
    /// The candidates directly within it, in its best structure.
    std::vector<std::size_t> inside;
  };
  std::vector<Candidate> candidates;
  std::vector<std::vector<std::size_t>> ending_at(length);
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    if (pairs[k].weight > 0) candidates.push_back({k, pairs[k].weight});
  }
  std::ranges::stable_sort(candidates, {}, [&](const Candidate& c) { return pairs[c.place].j - pairs[c.place].i; });

  // Nussinov's recurrence, over the candidates alone. best[j] is the greatest gain of the bases [first, j):
  //
  //   best[j + 1] = max(best[j], best[i] + gain(c) for each candidate c = (i, j) with i >= first)
  //   gain(c)     = weight(c) + the greatest gain of the bases [i + 1, j)
  //
  // Candidates go by rising span, so all that lie within one have their gains by its turn.
  std::vector<double> best(length + 1);
  const auto with = [&](std::size_t c, int first) {
    const int i = pairs[candidates[c].place].i;
    return i < first ? -1 : best[i] + candidates[c].gain;
  };
  const auto fill = [&](int first, int end, Candidate& around) {
    best[first] = 0;
    for (int j = first; j < end; ++j) {
      best[j + 1] = best[j];
      for (const std::size_t c : ending_at[j]) best[j + 1] = std::max(best[j + 1], with(c, first));
    }
    around.gain += best[end];
    for (int j = end - 1; j >= first; --j) {
      if (best[j + 1] == best[j]) continue;
      around.inside.push_back(std::ranges::max(ending_at[j], {}, [&](std::size_t c) { return with(c, first); }));
      j = pairs[candidates[around.inside.back()].place].i;
    }
  };
  for (std::size_t c = 0; c < candidates.size(); ++c) {
    heed_cancellation();
    const WeightedPair& pair = pairs[candidates[c].place];
    fill(pair.i + 1, pair.j, candidates[c]);
    ending_at[pair.j].push_back(c);
  }
  Candidate whole{};
  fill(0, length, whole);

  std::vector<std::size_t> chosen;
  for (std::vector<std::size_t>& waiting = whole.inside; !waiting.empty();) {
    const Candidate& next = candidates[waiting.back()];
    waiting.pop_back();
    chosen.push_back(next.place);
    waiting.insert(waiting.end(), next.inside.begin(), next.inside.end());
  }
  return chosen;
}

std::vector<Alignment> nested_layers(Alignment pairs) {
  std::vector<Alignment> layers;
  while (!pairs.empty()) {
    std::vector<WeightedPair> sure;
    for (const ResiduePair pair : pairs) sure.push_back({pair.i, pair.j, 1});
    Alignment& layer = layers.emplace_back();
    for (const std::size_t k : heaviest_structure(sure, std::ranges::max(pairs, {}, &ResiduePair::j).j + 1))
      layer.push_back(pairs[k]);
    std::ranges::sort(layer);
    std::erase_if(pairs, [&](ResiduePair pair) { return std::ranges::binary_search(layer, pair); });
  }
  return layers;
}

std::string bracket_text(std::span<const Alignment> layers, int length, bool wuss) {
  std::string marks = wuss ? "()" : "()[]{}";
  for (char letter = 'A'; letter <= 'Z'; ++letter) marks += {letter, static_cast<char>(letter - 'A' + 'a')};
  std::string text(length, '.');
  for (std::size_t k = 0; k < std::min(layers.size(), marks.size() / 2); ++k) {
    for (const ResiduePair pair : layers[k]) {
      text[pair.i] = marks[2 * k];
      text[pair.j] = marks[2 * k + 1];
    }
  }
  return text;
}

}  // namespace robustalign::detail
