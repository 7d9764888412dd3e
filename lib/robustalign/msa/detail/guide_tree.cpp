#include <robustalign/msa/detail/guide_tree.hpp>

#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace robustalign::detail {

Tree cluster(std::vector<double> similarities, int count, Linkage linkage) {
  const auto similarity = [&](int a, int b) -> double& {
    return similarities[static_cast<std::size_t>(std::min(a, b)) * count + std::max(a, b)];
  };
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
  while (clusters.size() > 1) {
    auto first = clusters.begin();
    auto second = first + 1;
    for (auto a = clusters.begin(); a != clusters.end(); ++a) {
      for (auto b = a + 1; b != clusters.end(); ++b) {
        if (similarity(a->row, b->row) > similarity(first->row, second->row)) std::tie(first, second) = std::pair(a, b);
      }
    }
    const double own = similarity(first->row, second->row);
    for (const Cluster& other : clusters) {
      if (other.row == first->row || other.row == second->row) continue;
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
  std::vector<double> shares(tree.nodes.size());
  for (std::size_t k = tree.nodes.size(); k-- > 0;) {
    constexpr double kLeastLength = 1e-4;  // so that identical sequences keep a weight
    for (const int child : tree.nodes[k].children)
      shares[child] = shares[k] + std::max(tree.nodes[child].length, kLeastLength) / sizes[child];
  }
  if (sizes.back() == 1) return {1};
  return {shares.begin(), shares.begin() + static_cast<int>(sizes.back())};
}

Tree with_leaves_in_order(const Tree& tree, std::span<const Sequence> sequences) {
  // A leaf may have the one word that our own trees have, or the whole name, in which Newick writes '_' for a blank.
  const std::vector<std::string> words = distinct_names(sequences);
  std::map<std::string, int> by_name;
  for (int k = 0; k < std::ssize(sequences); ++k) by_name.emplace(words[k], k);
  for (int k = 0; k < std::ssize(sequences); ++k) by_name.emplace(sequences[k].name, k);
  for (int k = 0; k < std::ssize(sequences); ++k) {
    std::string name = sequences[k].name;
    std::ranges::replace(name, ' ', '_');
    by_name.emplace(std::move(name), k);
  }
  const std::vector<std::string> plain_words = distinct_names(sequences, kTreePunctuation);
  for (int k = 0; k < std::ssize(sequences); ++k) by_name.emplace(plain_words[k], k);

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

}  // namespace robustalign::detail
