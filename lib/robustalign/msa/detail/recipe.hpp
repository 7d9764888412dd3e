#pragma once

#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/msa/detail/guide_tree.hpp>
#include <robustalign/msa/msa.hpp>

namespace robustalign::detail {

/// A preset with the user's changes: all that the stages need to know.
struct Recipe {
  PairModel model;
  /// For the quick scores that give a large family its tree.
  Scoring tree_scoring;
  /// How many grids the model sums over for each pair.
  int grids = 1;
  /// Its probabilities get this share in those of pairs that `model` is unsure of, since two models err in other
  /// places.
  std::optional<PairModel> second_model;
  double second_share = 0.25;
  /// That two sequences of a family are related, before a look at them.
  double prior = 0.99;
  /// Lower probabilities are dropped at the start, and after each round of consistency.
  double cutoff = 0.01;
  double later_cutoff = 0.01;
  int consistency_rounds = 2;
  Linkage linkage = Linkage::average;
  /// Whether close relatives count less in consistency.
  bool weighted = false;
  /// Refinement splits at this many branches of the tree, then this many times at random.
  int branch_splits = 0;
  int random_splits = 0;
  /// More sequences than this are not all compared with each other.
  int most_for_all_pairs = 0;

  /// confidence = 1 / (1 + exp(-(shift + slope * logit(mean probability))))
  struct Calibration {
    double shift = 0;
    double slope = 1;
  };
  /// Consistency lowers probabilities, so those that have been through it have their own.
  Calibration calibration;
  Calibration raw_calibration;

  Alphabet alphabet() const { return model.alphabet(); }
};

/// Any scoring option asks for the papers' ensemble under that scoring.
bool uses_learned_model(const MsaOptions& options);

Recipe recipe_for(const MsaOptions& options, Alphabet alphabet);

/// align_blocks(), with the recipe given.
Msa align_by(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options);

}  // namespace robustalign::detail
