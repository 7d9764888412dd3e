#pragma once

#include <robustalign/sequence/tree.hpp>

namespace robustalign::detail {

/// Robinson and Foulds's distance, from 0 to 1: of the inner branches of both trees, the share that the other tree
/// lacks. Roots do not count, and nor do leaves whose name only one tree has.
double tree_distance(const Tree& a, const Tree& b);

}  // namespace robustalign::detail
