#pragma once

#include <robustalign/msa/detail/backbone/comparisons.hpp>

namespace robustalign::detail {

/// What the pair model says of every two members of the backbone.
struct ComparedPairs {
  /// By member.
  std::vector<int> lengths;
  /// all_pairs(), and the comparison of each.
  std::vector<SequencePair> pairs;
  std::vector<Comparison> comparisons;
  // These two are square and symmetric; cell() gives the index.
  /// See expected_accuracy().
  std::vector<double> accuracy;
  /// From 0 to 1: how far the two are so alike that their own alignment needs no help from the other members.
  std::vector<double> closeness;

  int size() const { return static_cast<int>(lengths.size()); }
  std::size_t cell(SequencePair pair) const { return pair.x * lengths.size() + pair.y; }
  /// A copy of each pair's match probabilities.
  std::vector<Matches> matches() const;
  /// Calls work(k, pairs[k]) for each pair, on all threads, and reports the progress as `stage`.
  void for_each(std::string_view stage, const MsaOptions& options,
                const std::function<void(std::size_t, SequencePair)>& work) const;
};

ComparedPairs compare_backbone(const Family& family, const Comparisons& model, const MsaOptions& options);

}  // namespace robustalign::detail
