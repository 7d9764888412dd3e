#pragma once

#include <robustalign/pairwise/detail/path_set.hpp>

#include <string>

// Counts of the paths of a set, which outgrow every built-in type.
namespace robustalign::detail {

/// Exact, in decimal.
struct PathCounts {
  std::string total;
  std::vector<std::string> by_root;
};

PathCounts count_paths(const LabelGraph& labels);

/// The bytes that count_paths() needs.
double counting_memory(const LabelGraph& labels);

/// The natural logarithm of the number of paths from each label to the end.
std::vector<double> log_counts(const LabelGraph& labels);

/// The share of all paths that pass through each label.
std::vector<double> label_shares(const LabelGraph& labels, std::span<const double> log_counts);

/// The share of all paths that hold each pair, in order of the pairs.
std::vector<WeightedPair> pair_shares(const PathSet& set);

}  // namespace robustalign::detail
