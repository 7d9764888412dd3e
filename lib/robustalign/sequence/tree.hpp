#pragma once

#include <string>
#include <vector>

namespace robustalign {

/// A rooted tree. Every node comes after its children, so the root is last.
struct Tree {
  struct Node {
    std::string name;
    /// Of the branch above it.
    double length = 0;
    std::vector<int> children;
  };
  std::vector<Node> nodes;

  /// From left to right; of the whole tree if no node is given.
  std::vector<int> leaves(int node = -1) const;
};

}  // namespace robustalign
