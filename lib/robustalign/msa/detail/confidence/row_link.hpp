#pragma once

#include <robustalign/msa/detail/backbone/comparisons.hpp>

#include <array>

namespace robustalign::detail {

/// A probability in one byte, with even steps in its log odds. Within 0.002 of 0 or 1 it is just that.
class Chance {
 public:
  Chance() = default;
  explicit Chance(float probability);

  float value() const { return kValues[step_]; }
  bool operator==(const Chance&) const = default;

 private:
  static const std::array<float, 256> kValues;
  std::uint8_t step_ = 0;
};

/// What the comparison of two rows says of two residues that share a column.
struct LinkEvidence {
  /// The pair model's probability that the two are homologous.
  Chance direct;
  /// Its probability that one has another partner in the other's row; the mean of the two.
  Chance elsewhere;
  /// The same two, from the probabilities that the rows were aligned by: with any second model, and after consistency.
  Chance pooled;
  Chance pooled_elsewhere;
  /// The mean of `direct` over the few aligned pairs around this one. Errors come in runs.
  Chance nearby;
  /// The mean of `direct` plus `elsewhere` over a longer run: whether the rows correspond here at all.
  Chance region;
  /// The share of that run's pairs that a gap follows in the alignment.
  Chance gaps;

  bool operator==(const LinkEvidence&) const = default;
};

/// All that the confidences need from the comparison of one row with another.
class RowLink {
 public:
  /// In the matches, i is a residue of the link's own row. `own` and `theirs` are the two rows' columns, of which only
  /// the equality counts.
  RowLink(int other_member, const Comparison& comparison, const Matches& pooled, std::span<const int> own,
          std::span<const int> theirs);
  RowLink() = default;

  /// For a residue of the own row, if the other row has one in its column.
  const LinkEvidence& at(int position) const { return blocks_[block_of_[position / kBlock]][position % kBlock]; }

  int other = 0;
  /// As in Comparison; the odds are infinite where the model takes the two to be related.
  float identity = 0;
  float log_odds = 0;
  /// The share of a sampled alignment's pairs that are expected to be right.
  float sureness = 0;
  /// The expected number of pairs, and of gaps for each pair.
  float pairs = 0;
  float gap_rate = 0;

 private:
  static constexpr int kBlock = 32;
  /// Equal blocks that follow each other are kept once, so that close genomes take next to no room.
  std::vector<std::array<LinkEvidence, kBlock>> blocks_;
  std::vector<int> block_of_;
};

/// By member: its links. Each compared pair has one link, which either of its members holds.
using RowLinks = std::vector<std::vector<RowLink>>;

}  // namespace robustalign::detail
