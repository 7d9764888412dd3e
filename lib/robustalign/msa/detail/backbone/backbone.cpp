#include <robustalign/msa/detail/backbone/backbone.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/msa/detail/backbone/guide_tree.hpp>
#include <robustalign/msa/detail/backbone/progressive.hpp>
#include <robustalign/msa/detail/backbone/relevance.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <utility>

namespace robustalign::detail {
namespace {

/// From 0 to 1: how far two sequences are so alike that their own alignment needs no help from the others. Consistency
/// would only dilute it, since the others may lack the region, or be too distant to place a short piece.
double closeness_of(const Comparison& comparison, Alphabet alphabet) {
  if (!comparison.log_odds) return 0;
  constexpr double kBeyondChance = 6;  // nats
  const double identity = comparison.identity * logistic(*comparison.log_odds - kBeyondChance);
  const auto [none, full] = alphabet == Alphabet::protein ? std::pair(0.5, 0.8) : std::pair(0.8, 0.97);
  return std::clamp((identity - none) / (full - none), 0.0, 1.0);
}

void add_member(Profile& group, const Family& family, int x) {
  const Member& member = family.members[x];
  const bool loose = member.block == Member::kLoose;
  group.width = loose ? member.length() : family.block_widths[member.block];
  if (!loose && group.rows.empty()) group.frames.push_back({x, first_numbers(group.width)});
  group.rows.push_back({x, loose ? first_numbers(group.width) : member.given_columns});
}

}  // namespace

Profile given_profile(const Family& family) {
  Profile profile;
  for (int x = 0; x < family.backbone; ++x) add_member(profile, family, x);
  return profile;
}

Backbone::Backbone(const Family& family, const Recipe& recipe, const MsaOptions& options, const Comparisons& model,
                   const std::optional<Tree>& guide)
    : family_(family),
      recipe_(recipe),
      options_(options),
      size_(family.backbone),
      pairs_(all_pairs(size_)),
      order_(pairs_.size()),
      matches_(pairs_.size()),
      accuracy_(cell({size_, 0})),
      log_odds_(accuracy_.size(), NAN),
      closeness_(accuracy_.size()) {
  for (int x = 0; x < size_; ++x) lengths_.push_back(family.members[x].length());
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, std::greater{},
                           [&](std::size_t k) { return std::int64_t{lengths_[pairs_[k].x]} * lengths_[pairs_[k].y]; });
  model.prepare_backbone(options);
  for_each_pair("comparing pairs", [&](std::size_t k, SequencePair pair) {
    Comparison comparison = model.compare(pair.x, pair.y);
    const double accuracy = expected_accuracy(comparison.matches, std::min(lengths_[pair.x], lengths_[pair.y]));
    for (const std::size_t at : {cell(pair), cell({pair.y, pair.x})}) {
      accuracy_[at] = accuracy;
      log_odds_[at] = comparison.log_odds.value_or(NAN);
      closeness_[at] = closeness_of(comparison, family.alphabet);
    }
    matches_[k] = std::move(comparison.matches);
  });
  form_groups();
  cluster_groups(guide);
  weigh_members();
}

void Backbone::for_each_pair(std::string_view stage, const std::function<void(std::size_t, SequencePair)>& work) const {
  std::atomic<std::size_t> done = 0;
  parallel_for(pairs_.size(), options_.threads, [&](std::size_t turn) {
    work(order_[turn], pairs_[order_[turn]]);
    if (options_.progress) options_.progress(stage, ++done, pairs_.size());
  });
}

void Backbone::form_groups() {
  for (int x = 0; x < size_; ++x) {
    const int block = family_.block_of[family_.members[x].record];
    group_of_.push_back(static_cast<int>(std::ranges::find(blocks_, block) - blocks_.begin()));
    if (group_of_.back() == std::ssize(blocks_)) {
      blocks_.push_back(block);
      groups_.emplace_back();
    }
    add_member(groups_[group_of_.back()], family_, x);
  }
}

void Backbone::cluster_groups(const std::optional<Tree>& guide) {
  if (guide) {
    tree_ = subtree_of(*guide, blocks_);
    return;
  }
  // Two groups have the mean similarity of their members, and the greatest bonus. Only cells with a < b are read.
  const std::size_t count = groups_.size();
  std::vector<double> similarities(count * count);
  std::vector<double> bonuses(count * count);
  for (const SequencePair pair : pairs_) {
    const std::size_t a = std::min(group_of_[pair.x], group_of_[pair.y]);
    const std::size_t b = std::max(group_of_[pair.x], group_of_[pair.y]);
    const auto [shorter, longer] = std::minmax(lengths_[pair.x], lengths_[pair.y]);
    // Sequences of like length join first. So do close ones, or reads that overlap would drown among those that do not.
    const double likeness = recipe_.favours_like_lengths ? std::sqrt(1.0 * shorter / longer) : 1;
    similarities[a * count + b] +=
        likeness * accuracy_[cell(pair)] / static_cast<double>(groups_[a].rows.size() * groups_[b].rows.size());
    bonuses[a * count + b] = std::max(bonuses[a * count + b], closeness_[cell(pair)] / 2);
  }
  tree_ = cluster(std::move(similarities), static_cast<int>(count), recipe_.linkage, std::move(bonuses));
}

void Backbone::weigh_members() {
  weights_.resize(size_);
  if (!recipe_.weighs_by_tree) return;
  const Tree tree = cluster(accuracy_, size_, Linkage::average);
  const std::vector<float> by_tree = leaf_weights(tree);
  std::vector<int> sorted = lengths_;
  std::ranges::sort(sorted);
  for (int x = 0; x < size_; ++x) {
    // A fragment's long branch would give it the greatest weight, and it has the least to say.
    const float wholeness =
        std::min(1.0F, 2.0F * static_cast<float>(lengths_[x]) / static_cast<float>(sorted[size_ / 2]));
    weights_[x].own = weights_[x].as_third = by_tree[x] * wholeness * wholeness;
  }
  // Consistency takes time for each third sequence, and close ones say the same. So each of the tree's first joins
  // leaves one to stand for both sides: the heavier, by its weight times its length.
  constexpr int kMostThirds = 48;
  // By node of the tree. The sum of as_third stays that of own.
  std::vector<int> delegate = first_numbers(size_);
  for (int join = 0; join < size_ - kMostThirds; ++join) {
    int kept = delegate[tree.nodes[size_ + join].children[0]];
    int other = delegate[tree.nodes[size_ + join].children[1]];
    const auto bulk = [&](int x) { return weights_[x].as_third * static_cast<float>(lengths_[x]); };
    if (bulk(other) > bulk(kept)) std::swap(kept, other);
    weights_[kept].as_third += std::exchange(weights_[other].as_third, 0.0F);
    delegate.push_back(kept);
  }
}

std::vector<Matches> Backbone::consistent(std::span<const Matches> direct) const {
  std::optional<Relevance> relevance;
  if (recipe_.relevance_power > 0) relevance.emplace(accuracy_, weights_, recipe_.relevance_power);
  // With relevance the library holds r P. So the vias' cutoff is scaled too, and normalise() applies the result's.
  const Cutoffs cutoffs =
      relevance ? Cutoffs{recipe_.least_via * relevance->mean(), 0} : Cutoffs{recipe_.least_via, recipe_.later_cutoff};
  std::vector<Matches> matches(direct.begin(), direct.end());
  for (int round = 0; round < recipe_.consistency_rounds; ++round) {
    const auto report = [&](double share) {
      constexpr std::size_t kParts = 1000;
      if (options_.progress)
        options_.progress("consistency",
                          static_cast<std::size_t>(kParts * (round + share) / recipe_.consistency_rounds), kParts);
    };
    if (relevance) relevance->weigh(matches);
    const Library library(lengths_, pairs_, matches, options_.threads);
    matches.clear();
    matches = more_consistent(library, weights_, cutoffs, options_.threads, report);
    if (relevance) relevance->normalise(matches, recipe_.later_cutoff);
  }
  return matches;
}

Profile Backbone::profile(std::span<const Matches> direct, std::span<const Matches> consistent) const {
  std::vector<Matches> scores(recipe_.joining_power == 1 ? 0 : pairs_.size());
  parallel_for(scores.size(), options_.threads, [&](std::size_t k) {
    //   score(i, j) = consistent(i, j)^kFlattening + closeness * size / 2 * direct(i, j)
    //
    // The power lets many weak links that agree outweigh a strong one. The second term counts only from kSure up, and
    // lets the sure links of a close pair outvote half the family.
    constexpr float kSure = 0.9F;
    scores[k] = consistent[k];
    for (Match& match : scores[k]) match.probability = std::pow(match.probability, recipe_.joining_power);
    if (closeness_[cell(pairs_[k])] == 0) return;
    std::vector<WeightedPair> sum = as_weighted_pairs(scores[k]);
    std::vector<WeightedPair> sure = as_weighted_pairs(direct[k]);
    keep_from(sure, kSure);
    add_times(sum, closeness_[cell(pairs_[k])] * size_ / 2, std::move(sure));
    scores[k] = as_matches(sum);
  });
  const Library library(lengths_, pairs_, scores.empty() ? consistent : scores, options_.threads);
  scores.clear();
  const std::size_t all_joins =
      groups_.size() + std::min<std::size_t>(recipe_.branch_splits, tree_.nodes.size()) + recipe_.random_splits;
  ProfileAligner aligner(library, [&, joins = std::size_t{0}]() mutable {
    if (options_.progress) options_.progress("joining and refining", ++joins, all_joins);
  });
  Profile whole = align_along(tree_, groups_, aligner);
  whole = refine_along(tree_, std::move(whole), group_of_, recipe_.branch_splits, aligner);
  whole = refine_at_random(std::move(whole), group_of_, recipe_.random_splits, options_.seed, aligner);
  std::ranges::sort(whole.rows, {}, &Profile::Row::sequence);
  return whole;
}

Kinship Backbone::kinship(const Comparisons& learned) const {
  if (recipe_.gives_odds) return kinship_of(log_odds_, size_);
  // The edges of a spanning tree of greatest expected accuracy, by Prim's method: they connect all that is connected.
  std::vector<SequencePair> edges;
  for (int y = 1; y < size_; ++y) edges.push_back({0, y});
  // The edges before `next` are the tree so far. Each of the others joins a member y outside it to its best x inside.
  for (auto next = edges.begin(); next != edges.end(); ++next) {
    const auto accuracy = [&](SequencePair pair) { return accuracy_[cell(pair)]; };
    std::iter_swap(next, std::ranges::max_element(next, edges.end(), {}, accuracy));
    for (auto edge = next + 1; edge != edges.end(); ++edge)
      edge->x = accuracy({next->y, edge->y}) > accuracy(*edge) ? next->y : edge->x;
  }
  std::vector<double> log_odds = log_odds_;
  parallel_for(edges.size(), options_.threads, [&](std::size_t k) {
    log_odds[cell(edges[k])] = log_odds[cell({edges[k].y, edges[k].x})] =
        learned.compare(edges[k].x, edges[k].y).log_odds.value();
  });
  return kinship_of(log_odds, size_);
}

}  // namespace robustalign::detail
