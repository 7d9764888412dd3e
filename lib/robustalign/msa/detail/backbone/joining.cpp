#include <robustalign/msa/detail/backbone/joining.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/msa/detail/backbone/progressive.hpp>
#include <robustalign/msa/detail/backbone/relevance.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

std::vector<Matches> made_consistent(std::vector<Matches> matches, const ComparedPairs& compared, const Guide& guide,
                                     const Recipe& recipe, const MsaOptions& options) {
  std::optional<Relevance> relevance;
  if (recipe.relevance_power > 0) relevance.emplace(compared.accuracy, guide.weights, recipe.relevance_power);
  // With relevance the library holds r P. So the vias' cutoff is scaled too, and normalise() applies the result's.
  const Cutoffs cutoffs =
      relevance ? Cutoffs{recipe.least_via * relevance->mean(), 0} : Cutoffs{recipe.least_via, recipe.later_cutoff};
  for (int round = 0; round < recipe.consistency_rounds; ++round) {
    const auto report = [&](double share) {
      constexpr std::size_t kParts = 1000;
      const auto done = static_cast<std::size_t>(kParts * (round + share) / recipe.consistency_rounds);
      if (options.progress) options.progress("consistency", done, kParts);
    };
    if (relevance) relevance->weigh(matches);
    const Library library(compared.lengths, compared.pairs, matches, options.threads);
    matches.clear();
    matches = more_consistent(library, guide.weights, cutoffs, options.threads, report);
    if (relevance) relevance->normalise(matches, recipe.later_cutoff);
  }
  return matches;
}

/// The sure links of each close pair.
std::vector<Matches> sure_links(std::span<const Matches> direct, const ComparedPairs& compared) {
  std::vector<Matches> sure(direct.size());
  for (std::size_t k = 0; k < direct.size(); ++k) {
    if (compared.closeness[compared.cell(compared.pairs[k])] == 0) continue;
    std::ranges::copy_if(direct[k], std::back_inserter(sure[k]),
                         [](Match match) { return match.probability >= tuning::kSureLink; });
  }
  return sure;
}

///   score(i, j) = relevance * consistent(i, j)^power + closeness * kCloseVotes * backbone size * sure(i, j)
///
/// The relevance is a power of the expected accuracy of the two sequences, so that nearer relatives have more say.
/// A power below 1 lets many weak links that agree outweigh a strong one. The second term lets the sure links of a
/// close pair outvote a part of the family.
Library joining_scores(std::span<const Matches> sure, std::span<const Matches> consistent,
                       const ComparedPairs& compared, const Recipe& recipe, int threads) {
  const float power = recipe.joining_power;
  if (power == 1 && recipe.joining_relevance == 0 && std::ranges::max(compared.closeness) == 0)
    return {compared.lengths, compared.pairs, consistent, threads};
  std::vector<Matches> scores(consistent.size());
  parallel_for(scores.size(), threads, [&](std::size_t k) {
    const double accuracy = std::max(tuning::kChanceAccuracy, compared.accuracy[compared.cell(compared.pairs[k])]);
    const auto relevance = static_cast<float>(std::pow(accuracy / tuning::kUsualAccuracy, recipe.joining_relevance));
    scores[k] = consistent[k];
    for (Match& match : scores[k]) match.probability = relevance * std::pow(match.probability, power);
    const double closeness = compared.closeness[compared.cell(compared.pairs[k])];
    if (closeness == 0) return;
    std::vector<WeightedPair> sum = as_weighted_pairs(scores[k]);
    add_times(sum, closeness * compared.size() * tuning::kCloseVotes, as_weighted_pairs(sure[k]));
    scores[k] = as_matches(sum);
  });
  return {compared.lengths, compared.pairs, scores, threads};
}

}  // namespace

JoinedBackbone join_backbone(std::vector<Matches> direct, const ComparedPairs& compared, const Guide& guide,
                             const Recipe& recipe, const MsaOptions& options) {
  const std::vector<Matches> sure = sure_links(direct, compared);
  std::vector<Matches> consistent = made_consistent(std::move(direct), compared, guide, recipe, options);
  const Library library = joining_scores(sure, consistent, compared, recipe, options.threads);
  const std::size_t all_joins =
      guide.groups.size() + std::min<std::size_t>(recipe.branch_splits, guide.tree.nodes.size()) + recipe.random_splits;
  ProfileAligner aligner(library, [&, joins = std::size_t{0}]() mutable {
    if (options.progress) options.progress("joining and refining", ++joins, all_joins);
  });
  Profile whole = align_along(guide.tree, guide.groups, aligner);
  whole = refine_along(guide.tree, std::move(whole), guide.group_of, recipe.branch_splits, aligner);
  whole = refine_at_random(std::move(whole), guide.group_of, recipe.random_splits, options.seed, aligner);
  std::ranges::sort(whole.rows, {}, &Profile::Row::sequence);
  return {std::move(whole), std::move(consistent)};
}

}  // namespace robustalign::detail
