#pragma once

#include <robustalign/msa/detail/input/recipe.hpp>
#include <robustalign/sequence/sequence.hpp>
#include <robustalign/sequence/tree.hpp>

#include <span>

// In a guide tree of n items, the leaves are nodes 0 to n - 1.
namespace robustalign::detail {

/// Joins the most similar clusters first. `similarities` is square, with values from 0 to 1. So is `bonuses`, if
/// it is given: two clusters gain the greatest bonus of their members. Only the cells above the diagonal are read.
Tree cluster(std::vector<double> similarities, int count, Linkage linkage, std::vector<double> bonuses = {});

/// Each leaf's share of the branches above it, as in ClustalW, so that close relatives count less.
std::vector<float> leaf_weights(const Tree& tree);

/// A user's tree, with its leaves renumbered to be the sequences of these names. Throws InputError,
/// with the name, if a sequence has no leaf or a leaf no sequence.
Tree with_leaves_in_order(const Tree& tree, std::span<const Sequence> sequences);

/// The tree of some of the leaves, in which leaf k is the one that was leaves[k]. `leaves` must not be empty.
Tree subtree_of(const Tree& tree, std::span<const int> leaves);

/// An item that joins a tree as the sister of another.
struct Graft {
  int item;
  int sister;
  double distance;
};

/// A tree of `count` items. Leaf k of `base` is item base_items[k], and each graft's sister is in it or grafted before.
Tree grafted(const Tree& base, std::span<const int> base_items, std::span<const Graft> grafts, int count);

}  // namespace robustalign::detail
