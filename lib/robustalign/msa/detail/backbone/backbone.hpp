#pragma once

#include <robustalign/msa/detail/backbone/comparisons.hpp>
#include <robustalign/msa/detail/backbone/consistency.hpp>
#include <robustalign/msa/detail/backbone/kinship.hpp>
#include <robustalign/msa/detail/backbone/profile.hpp>

namespace robustalign::detail {

/// The stages that align a family's backbone from all its pairs. Lists are in the order of all_pairs().
class Backbone {
 public:
  /// Compares the pairs, and takes the guide tree and the weights from that. `guide` is a user's tree of the records.
  Backbone(const Family& family, const Recipe& recipe, const MsaOptions& options, const Comparisons& model,
           const std::optional<Tree>& guide);

  /// Calls work(k, pair) for each pair, on all threads.
  void for_each_pair(std::string_view stage, const std::function<void(std::size_t, SequencePair)>& work) const;

  const std::vector<Matches>& matches() const { return matches_; }
  /// After the recipe's rounds of consistency.
  std::vector<Matches> consistent(std::span<const Matches> direct) const;
  /// With its rows in the order of the members.
  Profile profile(std::span<const Matches> direct, std::span<const Matches> consistent) const;

  /// By the recipe's own odds; or if it has none, by those that `learned` gives the nearest pairs.
  Kinship kinship(const Comparisons& learned) const;
  /// Its leaves are groups: the blocks, and the loose members.
  const Tree& tree() const { return tree_; }
  /// Of each group, in the input.
  const std::vector<int>& blocks() const { return blocks_; }

 private:
  void form_groups();
  void cluster_groups(const std::optional<Tree>& guide);
  void weigh_members();
  std::size_t cell(SequencePair pair) const { return static_cast<std::size_t>(pair.x) * size_ + pair.y; }

  const Family& family_;
  const Recipe& recipe_;
  const MsaOptions& options_;
  int size_;
  std::vector<int> lengths_;
  std::vector<SequencePair> pairs_;
  /// Largest first, so that the others fit in its memory and the threads end together.
  std::vector<std::size_t> order_;
  std::vector<Matches> matches_;
  /// These three are square and symmetric, by cell(). Log odds are in nats, and NaN where the model gives none.
  std::vector<double> accuracy_;
  std::vector<double> log_odds_;
  std::vector<double> closeness_;
  std::vector<int> group_of_;
  std::vector<int> blocks_;
  std::vector<Profile> groups_;
  Tree tree_;
  std::vector<SequenceWeight> weights_;
};

/// The backbone of a family that lies wholly in one block, as that block has it.
Profile given_profile(const Family& family);

}  // namespace robustalign::detail
