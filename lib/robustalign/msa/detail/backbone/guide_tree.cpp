#include <robustalign/msa/detail/backbone/guide_tree.hpp>

#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace robustalign::detail {

Tree cluster(std::vector<double> similarities, int count, Linkage linkage, std::vector<double> bonuses) {
  bonuses.resize(similarities.size());
  const auto cell = [&](int a, int b) { return static_cast<std::size_t>(std::min(a, b)) * count + std::max(a, b); };
  const auto similarity = [&](int a, int b) -> double& { return similarities[cell(a, b)]; };
  const auto merit = [&](int a, int b) { return similarity(a, b) + bonuses[cell(a, b)]; };
  struct Cluster {
    int row;
    int node;
    double size = 1;
    double height = 0;
  };
  Tree tree{std::vector<Tree::Node>(count)};
  std::vector<Cluster> clusters;
  clusters.reserve(count);
  for (int k = 0; k < count; ++k) clusters.push_back({k, k});
  // Each round joins the two clusters a and b of greatest merit, the first such in a tie. For any other cluster c:
  //
  //   average:    s(ab, c) = (|a| s(a, c) + |b| s(b, c)) / (|a| + |b|)
  //   probalign:  s(ab, c) = (s(a, c) + s(b, c)) s(a, b) / 2
  //   height(ab)           = max((1 - s(a, b)) / 2, height(a), height(b))
  //
  // The new cluster takes over a's row. Bonuses can join a less similar pair first; the max keeps branch lengths from
  // going negative. The time is cubic in `count`.
  while (clusters.size() > 1) {
    heed_cancellation();
    auto first = clusters.begin();
    auto second = first + 1;
    for (auto a = clusters.begin(); a != clusters.end(); ++a) {
      for (auto b = a + 1; b != clusters.end(); ++b) {
        if (merit(a->row, b->row) > merit(first->row, second->row)) std::tie(first, second) = std::pair(a, b);
      }
    }
    const double own = similarity(first->row, second->row);
    for (const Cluster& other : clusters) {
      if (other.row == first->row || other.row == second->row) continue;
      double& bonus = bonuses[cell(first->row, other.row)];
      bonus = std::max(bonus, bonuses[cell(second->row, other.row)]);
      double& joined = similarity(first->row, other.row);
      const double with_second = similarity(second->row, other.row);
      joined = linkage == Linkage::probalign
                   ? (joined + with_second) * own / 2
                   : (first->size * joined + second->size * with_second) / (first->size + second->size);
    }
    const double height = std::max({(1 - own) / 2, first->height, second->height});
    tree.nodes[first->node].length = height - first->height;
    tree.nodes[second->node].length = height - second->height;
    tree.nodes.push_back({"", 0, {first->node, second->node}});
    *first = {first->row, static_cast<int>(tree.nodes.size()) - 1, first->size + second->size, height};
    clusters.erase(second);
  }
  return tree;
}

std::vector<float> leaf_weights(const Tree& tree) {
  std::vector<double> sizes;
  for (const Tree::Node& node : tree.nodes) {
    sizes.push_back(node.children.empty() ? 1 : 0);
    for (const int child : node.children) sizes.back() += sizes[child];
  }
  // From the root down: share(node) = share(parent) + length(node) / leaves(node).
  std::vector<double> shares(tree.nodes.size());
  for (std::size_t k = tree.nodes.size(); k-- > 0;) {
    for (const int child : tree.nodes[k].children)
      shares[child] = shares[k] + std::max(tree.nodes[child].length, tuning::kLeastBranch) / sizes[child];
  }
  if (sizes.back() == 1) return {1};
  return {shares.begin(), shares.begin() + static_cast<int>(sizes.back())};
}

Tree with_leaves_in_order(const Tree& tree, std::span<const Sequence> sequences) {
  const std::map<std::string, int> by_name = rows_by_spelling(sequences);
  Tree ordered{std::vector<Tree::Node>(sequences.size())};
  std::vector<bool> placed(sequences.size());
  std::vector<int> renumbered;
  for (Tree::Node node : tree.nodes) {
    if (!node.children.empty()) {
      for (int& child : node.children) child = renumbered.at(child);
      renumbered.push_back(static_cast<int>(ordered.nodes.size()));
      ordered.nodes.push_back(std::move(node));
      continue;
    }
    const auto found = by_name.find(node.name);
    if (found == by_name.end())
      throw InputError(fmt::format("the tree has a leaf {}, and there is no such sequence", quote(node.name)));
    if (placed[found->second]) throw InputError(fmt::format("the tree has two leaves {}", quote(node.name)));
    placed[found->second] = true;
    renumbered.push_back(found->second);
    ordered.nodes[found->second] = std::move(node);
  }
  if (const auto missing = std::ranges::find(placed, false); missing != placed.end()) {
    throw InputError(fmt::format("the tree has no leaf for {}", quote(sequences[missing - placed.begin()].name)));
  }
  return ordered;
}

Tree subtree_of(const Tree& tree, std::span<const int> leaves) {
  Tree made;
  std::vector<int> renumbered(tree.nodes.size(), -1);
  for (const int leaf : leaves) {
    renumbered[leaf] = static_cast<int>(made.nodes.size());
    made.nodes.push_back(tree.nodes[leaf]);
  }
  // renumbered[k] is the root of what is kept below node k, or -1. A node with one kept child dissolves into its
  // branch, so the distances between leaves stay as they were.
  for (std::size_t k = 0; k < tree.nodes.size(); ++k) {
    Tree::Node node{tree.nodes[k].name, tree.nodes[k].length};
    for (const int child : tree.nodes[k].children) {
      if (renumbered[child] >= 0) node.children.push_back(renumbered[child]);
    }
    if (node.children.size() == 1) {
      made.nodes[renumbered[k] = node.children[0]].length += node.length;
    } else if (!node.children.empty()) {
      renumbered[k] = static_cast<int>(made.nodes.size());
      made.nodes.push_back(std::move(node));
    }
  }
  made.nodes.back().length = 0;
  return made;
}

Tree grafted(const Tree& base, std::span<const int> base_items, std::span<const Graft> grafts, int count) {
  Tree tree{std::vector<Tree::Node>(count)};
  std::vector<double> heights(count);
  const auto join = [&](std::vector<int> children, double height) {
    for (const int child : children) height = std::max(height, heights[child]);
    for (const int child : children) tree.nodes[child].length = height - heights[child];
    tree.nodes.push_back({"", 0, std::move(children)});
    heights.push_back(height);
    return static_cast<int>(heights.size()) - 1;
  };
  // top[item] is the root of the item with all that is grafted on it so far. Grafts on an item come after its own, so
  // in reverse order its subtree is whole when it joins its sister.
  std::vector<int> top = first_numbers(count);
  for (auto graft = grafts.rbegin(); graft != grafts.rend(); ++graft)
    top[graft->sister] = join({top[graft->sister], top[graft->item]}, graft->distance / 2);

  std::vector<int> renumbered;
  std::vector<double> base_heights(base.nodes.size());
  for (const int item : base_items) renumbered.push_back(top[item]);
  for (std::size_t k = base_items.size(); k < base.nodes.size(); ++k) {
    std::vector<int> children = base.nodes[k].children;
    base_heights[k] = base_heights[children[0]] + base.nodes[children[0]].length;
    for (int& child : children) child = renumbered[child];
    renumbered.push_back(join(std::move(children), base_heights[k]));
  }
  return tree;
}

}  // namespace robustalign::detail
