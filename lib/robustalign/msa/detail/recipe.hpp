#pragma once

#include <robustalign/msa/detail/guide_tree.hpp>
#include <robustalign/msa/msa.hpp>

namespace robustalign::detail {

/// A preset with the user's changes: all that the stages need to know.
struct Recipe {
  /// A pair's probabilities are the mean over these.
  std::vector<Scoring> scorings;
  double beta = 1;
  bool gaps_touch = true;
  /// Whether ContextModel adds to the scores.
  bool context = false;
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

  Alphabet alphabet() const { return scorings.front().matrix.alphabet(); }
};

/// The numbers of the standard preset for proteins that tools/fit_msa.cpp searches over.
struct Tuning {
  double distance = 220;
  double gap_open = 19;
  double gap_extend = 1;
  double temperature = 1;
};

Recipe recipe_for(const MsaOptions& options, Alphabet alphabet, const Tuning& tuning = {});

/// align_blocks(), with the recipe given.
Msa align_by(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options);

}  // namespace robustalign::detail
