#pragma once

#include <robustalign/msa/detail/backbone/comparisons.hpp>
#include <robustalign/msa/detail/placement/column_order.hpp>
#include <robustalign/msa/detail/placement/search.hpp>

namespace robustalign::detail {

/// An earlier member that a newcomer was compared with. In its matches, i is the newcomer's residue.
struct Neighbour : Comparison {
  int member = 0;
  /// The weight of its vote: more if it is closer, and less if it may be a stranger.
  double weight = 0;
};

struct Neighbourhood {
  /// In the order in which they were found.
  std::vector<Neighbour> neighbours;
  /// For the newcomer's residue i and the column at place j: the sum over the neighbours of their weight times the
  /// probability that i matches their residue in that column.
  std::vector<WeightedPair> votes;
};

/// How hard to look for a newcomer's neighbours.
enum class Effort {
  /// A few, each under the one regime that suits its guessed identity.
  usual,
  /// More, each under the whole pair model.
  thorough
};

/// Finds a newcomer's nearest relatives among the members that are placed, and compares it with them.
class NeighbourFinder {
 public:
  /// `columns` holds those of the backbone. With a seed, each neighbour gives one sampled alignment in place of its
  /// match probabilities.
  NeighbourFinder(const Family& family, const Comparisons& model, const Columns& columns,
                  std::optional<std::uint64_t> sample_seed);

  /// Makes a placed member a possible neighbour. Members are added in order, from 0.
  void add(int x, std::span<const int> columns);
  /// Any thread may call it, between the calls of add().
  Neighbourhood find(int x, Effort effort, const Columns& columns, const ColumnOrder& order) const;

 private:
  Neighbour compared_with(int x, const PreparedSequence& own, NearMember candidate, Effort effort) const;
  bool has_enough_support(int x, std::span<const float> support) const;

  const Family& family_;
  const Comparisons& model_;
  std::optional<std::uint64_t> sample_seed_;
  int remembered_;
  WordIndex by_words_;
  ColumnIndex by_columns_;
  ScoreSearch by_scores_;
};

}  // namespace robustalign::detail
