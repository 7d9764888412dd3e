#pragma once

#include <robustalign/msa/detail/library.hpp>
#include <robustalign/msa/detail/recipe.hpp>

namespace robustalign::detail {

/// Any two sequences of a family, under the pair model of a recipe.
class Comparisons {
 public:
  Comparisons(const Recipe& recipe, std::span<const Sequence> sequences, int threads, Budget budget);

  Matches probabilities(SequencePair pair) const;
  /// Each as matches of probability 1.
  std::vector<Matches> samples(SequencePair pair, std::size_t count, std::uint64_t seed) const;

 private:
  const Recipe& recipe_;
  std::span<const Sequence> sequences_;
  Budget budget_;
  std::vector<std::optional<PreparedSequence>> prepared_;
};

/// The expected number of right pairs in the best alignment, over the shorter length.
double expected_accuracy(const Matches& matches, std::size_t shorter_length);

}  // namespace robustalign::detail
