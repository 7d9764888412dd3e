#include <robustalign/msa/detail/backbone/guide.hpp>

#include <robustalign/msa/detail/backbone/guide_tree.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace robustalign::detail {
namespace {

void add_member(Profile& group, const Family& family, int x) {
  const Member& member = family.members[x];
  const bool loose = member.block == Member::kLoose;
  group.width = loose ? member.length() : family.block_widths[member.block];
  if (!loose && group.rows.empty()) group.frames.push_back({x, first_numbers(group.width)});
  group.rows.push_back({x, loose ? first_numbers(group.width) : member.given_columns});
}

// Two groups have the mean similarity of their members, plus a bonus for their closest two members. The mean is low
// for groups of reads, most of which do not overlap. The bonus lets the few reads that do overlap decide the order.
Tree cluster_groups(const Guide& guide, const ComparedPairs& compared, const Recipe& recipe) {
  const std::size_t count = guide.groups.size();
  std::vector<double> similarities(count * count);
  std::vector<double> bonuses(count * count);
  for (const SequencePair pair : compared.pairs) {
    const auto [a, b] = std::minmax(guide.group_of[pair.x], guide.group_of[pair.y]);
    const auto [shorter, longer] = std::minmax(compared.lengths[pair.x], compared.lengths[pair.y]);
    const double likeness = recipe.favours_like_lengths ? std::sqrt(1.0 * shorter / longer) : 1;
    const auto pairs = static_cast<double>(guide.groups[a].rows.size() * guide.groups[b].rows.size());
    similarities[a * count + b] += likeness * compared.accuracy[compared.cell(pair)] / pairs;
    bonuses[a * count + b] =
        std::max(bonuses[a * count + b], tuning::kCloseBonus * compared.closeness[compared.cell(pair)]);
  }
  return cluster(std::move(similarities), static_cast<int>(count), recipe.linkage, std::move(bonuses));
}

std::vector<SequenceWeight> weights_by_tree(const ComparedPairs& compared) {
  const int size = compared.size();
  const Tree tree = cluster(compared.accuracy, size, Linkage::average);
  const std::vector<float> by_tree = leaf_weights(tree);
  const auto length = [&](int x) { return static_cast<float>(compared.lengths[x]); };
  std::vector<int> sorted = compared.lengths;
  std::ranges::sort(sorted);
  std::vector<SequenceWeight> weights(size);
  for (int x = 0; x < size; ++x) {
    // A fragment's long branch would give it the greatest weight, though it has the least to say.
    const float wholeness = std::min(1.0F, length(x) / tuning::kWholeForWeight / static_cast<float>(sorted[size / 2]));
    weights[x].own = weights[x].as_third = by_tree[x] * wholeness * wholeness;
  }
  // Consistency takes time for each third sequence, and close relatives say the same. So at each of the tree's first
  // joins, the member with the greater weight times length takes over the other's weight as a third sequence.
  // delegate[node] is the member that stands for that node. The sum of as_third stays equal to the sum of own.
  std::vector<int> delegate = first_numbers(size);
  for (int join = 0; join < size - tuning::kMostThirds; ++join) {
    int kept = delegate[tree.nodes[size + join].children[0]];
    int other = delegate[tree.nodes[size + join].children[1]];
    if (weights[other].as_third * length(other) > weights[kept].as_third * length(kept)) std::swap(kept, other);
    weights[kept].as_third += std::exchange(weights[other].as_third, 0.0F);
    delegate.push_back(kept);
  }
  return weights;
}

}  // namespace

Guide guide_for(const Family& family, const ComparedPairs& compared, const Recipe& recipe,
                const std::optional<Tree>& users_tree) {
  Guide guide;
  for (int x = 0; x < family.backbone; ++x) {
    const int block = family.block_of[family.members[x].record];
    const auto group = static_cast<int>(std::ranges::find(guide.blocks, block) - guide.blocks.begin());
    if (group == std::ssize(guide.blocks)) {
      guide.blocks.push_back(block);
      guide.groups.emplace_back();
    }
    guide.group_of.push_back(group);
    add_member(guide.groups[group], family, x);
  }
  guide.tree = users_tree ? subtree_of(*users_tree, guide.blocks) : cluster_groups(guide, compared, recipe);
  guide.weights = recipe.weighs_by_tree ? weights_by_tree(compared) : std::vector<SequenceWeight>(family.backbone);
  return guide;
}

Profile given_profile(const Family& family) {
  Profile profile;
  for (int x = 0; x < family.backbone; ++x) add_member(profile, family, x);
  return profile;
}

}  // namespace robustalign::detail
