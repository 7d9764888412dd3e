#pragma once

#include <robustalign/sequence/alignment.hpp>
#include <robustalign/support/detail/scratch.hpp>

#include <span>
#include <vector>

namespace robustalign::detail {

/// Two sequences by their numbers, x < y.
struct SequencePair {
  int x = 0;
  int y = 0;

  auto operator<=>(const SequencePair&) const = default;
};

/// A pair's match probabilities, in order, in half the room of WeightedPair.
struct Match {
  int i;
  int j;
  float probability;
};
using Matches = std::vector<Match>;

/// The match probabilities of a family, from each residue's side. Residues are numbered through
/// all sequences, in order.
class Library {
 public:
  struct Link {
    int residue;
    float probability;
  };

  /// `pairs` is in order, with one list of matches for each.
  Library(std::span<const int> lengths, std::vector<SequencePair> pairs, std::span<const Matches> matches,
          int threads = 1);

  int sequences() const { return static_cast<int>(first_residue_.size()) - 1; }
  int residues() const { return first_residue_.back(); }
  /// For the sequence after the last, it is the number of all residues.
  int first_residue(int sequence) const { return first_residue_[sequence]; }
  int length(int sequence) const { return first_residue_[sequence + 1] - first_residue_[sequence]; }
  int sequence_of(int residue) const { return sequence_of_[residue]; }
  /// The pairs of sequences that were compared.
  const std::vector<SequencePair>& pairs() const { return pairs_; }

  /// The links of one residue, in the order of the residues that they lead to.
  std::span<const Link> links(int residue) const { return links_[residue]; }
  std::size_t link_count() const { return links_.back().data() + links_.back().size() - memory_->as<Link>(); }
  /// A link's number among the links of all residues, from 0.
  std::size_t number_of(const Link& link) const { return &link - memory_->as<Link>(); }

 private:
  std::vector<int> first_residue_{0};
  std::vector<int> sequence_of_;
  std::vector<SequencePair> pairs_;
  std::unique_ptr<Scratch> memory_;
  std::vector<std::span<Link>> links_;
};

std::vector<SequencePair> all_pairs(int sequences);

}  // namespace robustalign::detail
