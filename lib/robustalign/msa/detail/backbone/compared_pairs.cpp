#include <robustalign/msa/detail/backbone/compared_pairs.hpp>

#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>

namespace robustalign::detail {
namespace {

/// Consistency would only dilute the alignment of a close pair: the other members may lack the region, or be too
/// distant to place a short piece.
double closeness_of(const Comparison& comparison, Alphabet alphabet) {
  if (!comparison.log_odds) return 0;
  const double identity = comparison.identity * logistic(*comparison.log_odds - tuning::kBeyondChance);
  const double none = tuning::kCloseFrom[alphabet];
  return std::clamp((identity - none) / (tuning::kFullyClose[alphabet] - none), 0.0, 1.0);
}

}  // namespace

std::vector<Matches> ComparedPairs::matches() const {
  std::vector<Matches> all;
  all.reserve(comparisons.size());
  for (const Comparison& comparison : comparisons) all.push_back(comparison.matches);
  return all;
}

void ComparedPairs::for_each(std::string_view stage, const MsaOptions& options,
                             const std::function<void(std::size_t, SequencePair)>& work) const {
  // The largest pairs go first, so that the others fit in their memory and the threads end together.
  std::vector<int> order = first_numbers(static_cast<int>(pairs.size()));
  std::ranges::stable_sort(order, std::greater{},
                           [&](int k) { return std::int64_t{lengths[pairs[k].x]} * lengths[pairs[k].y]; });
  std::atomic<std::size_t> done = 0;
  parallel_for(pairs.size(), options.threads, [&](std::size_t turn) {
    work(order[turn], pairs[order[turn]]);
    if (options.progress) options.progress(stage, ++done, pairs.size());
  });
}

ComparedPairs compare_backbone(const Family& family, const Comparisons& model, const MsaOptions& options) {
  ComparedPairs made{.pairs = all_pairs(family.backbone)};
  for (int x = 0; x < family.backbone; ++x) made.lengths.push_back(family.members[x].length());
  made.comparisons.resize(made.pairs.size());
  made.accuracy = made.closeness = std::vector<double>(made.lengths.size() * made.lengths.size());
  parallel_for(family.backbone, options.threads, [&](std::size_t x) { model.prepared(static_cast<int>(x)); });
  made.for_each("comparing pairs", options, [&](std::size_t k, SequencePair pair) {
    Comparison comparison = model.compare(pair.x, pair.y);
    const double accuracy = expected_accuracy(comparison.matches, std::min(made.lengths[pair.x], made.lengths[pair.y]));
    for (const std::size_t at : {made.cell(pair), made.cell({pair.y, pair.x})}) {
      made.accuracy[at] = accuracy;
      made.closeness[at] = closeness_of(comparison, family.alphabet);
    }
    made.comparisons[k] = std::move(comparison);
  });
  return made;
}

}  // namespace robustalign::detail
