#include <robustalign/evaluate/detail/tree_distance.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace robustalign::detail {
namespace {

using LeafNumbers = std::map<std::string, std::size_t>;

/// The two sides of each branch, as the one that lacks leaf 0, so that the root does not matter. Splits with under two
/// leaves on a side are in every tree, and are left out.
std::set<std::vector<bool>> splits_of(const Tree& tree, const LeafNumbers& numbers) {
  std::set<std::vector<bool>> splits;
  for (int node = 0; node < std::ssize(tree.nodes); ++node) {
    std::vector<bool> side(numbers.size());
    std::size_t size = 0;
    for (const int leaf : tree.leaves(node)) {
      const auto number = numbers.find(tree.nodes[leaf].name);
      if (number == numbers.end()) continue;
      side[number->second] = true;
      ++size;
    }
    if (size < 2 || size + 2 > side.size()) continue;
    if (side[0]) side.flip();
    splits.insert(std::move(side));
  }
  return splits;
}

}  // namespace

double tree_distance(const Tree& a, const Tree& b) {
  std::set<std::string> in_a;
  for (const int leaf : a.leaves()) in_a.insert(a.nodes[leaf].name);
  LeafNumbers numbers;
  for (const int leaf : b.leaves()) {
    if (in_a.contains(b.nodes[leaf].name)) numbers.emplace(b.nodes[leaf].name, numbers.size());
  }
  const std::set<std::vector<bool>> of_a = splits_of(a, numbers);
  const std::set<std::vector<bool>> of_b = splits_of(b, numbers);
  const auto all = static_cast<double>(of_a.size() + of_b.size());
  const auto shared = std::ranges::count_if(of_a, [&](const std::vector<bool>& split) { return of_b.contains(split); });
  return all > 0 ? 1 - 2 * static_cast<double>(shared) / all : 0;
}

}  // namespace robustalign::detail
