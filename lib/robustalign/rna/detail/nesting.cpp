#include <robustalign/rna/detail/nesting.hpp>

#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>

namespace robustalign::detail {

std::vector<std::size_t> expected_accuracy_structure(std::span<const WeightedPair> pairs, int length) {
  std::vector<double> unpaired(length, 1);
  for (const WeightedPair& pair : pairs) {
    unpaired[pair.i] -= pair.weight;
    unpaired[pair.j] -= pair.weight;
  }
  // Only a pair that is worth more than its two bases left unpaired can be chosen, and those are few.
  struct Candidate {
    std::size_t place;
    double gain;
    /// The candidates directly within it, in its best structure.
    std::vector<std::size_t> inside;
  };
  std::vector<Candidate> candidates;
  std::vector<std::vector<std::size_t>> ending_at(length);
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    const double gain = 2 * pairs[k].weight - unpaired[pairs[k].i] - unpaired[pairs[k].j];
    if (gain > 0) candidates.push_back({k, gain});
  }
  std::ranges::stable_sort(candidates, {}, [&](const Candidate& c) { return pairs[c.place].j - pairs[c.place].i; });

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

}  // namespace robustalign::detail
