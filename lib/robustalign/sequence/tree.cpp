#include <robustalign/sequence/tree.hpp>

namespace robustalign {

std::vector<int> Tree::leaves(int node) const {
  std::vector<int> found;
  if (nodes.empty()) return found;
  std::vector<int> waiting{node < 0 ? static_cast<int>(nodes.size()) - 1 : node};
  while (!waiting.empty()) {
    const int next = waiting.back();
    waiting.pop_back();
    const std::vector<int>& children = nodes.at(next).children;
    if (children.empty()) found.push_back(next);
    waiting.insert(waiting.end(), children.rbegin(), children.rend());
  }
  return found;
}

}  // namespace robustalign
