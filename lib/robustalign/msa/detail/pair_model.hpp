#pragma once

#include <robustalign/msa/detail/context.hpp>
#include <robustalign/msa/detail/library.hpp>
#include <robustalign/msa/detail/recipe.hpp>
#include <robustalign/support/detail/random.hpp>

namespace robustalign::detail {

/// The ensemble of alignments of any two sequences of a family, under a recipe.
class PairModel {
 public:
  PairModel(const Recipe& recipe, std::span<const Codes> sequences, int threads);

  Matches probabilities(SequencePair pair) const;
  /// Each as matches of probability 1.
  std::vector<Matches> samples(SequencePair pair, std::size_t count, Random& random) const;

 private:
  std::pair<Grid, Weights> problem(SequencePair pair, std::size_t scoring) const;

  const Recipe& recipe_;
  std::span<const Codes> sequences_;
  std::vector<Weights> weights_;
  /// By sequence; empty if the recipe has no use for them.
  std::vector<std::vector<ContextModel::Outputs>> contexts_;
};

/// The expected number of right pairs in the best alignment, over the shorter length.
double expected_accuracy(const Matches& matches, std::size_t shorter_length);

}  // namespace robustalign::detail
