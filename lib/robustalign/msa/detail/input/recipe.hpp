#pragma once

#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/msa/msa.hpp>

#include <array>

namespace robustalign::detail {

/// The weights of a residue's terms (see evidence.hpp) in the log odds of its being rightly aligned.
using Calibration = std::array<float, 10>;

/// A preset with the user's changes: all that the stages need to know.
struct Recipe {
  PairModel model;
  /// How many grids the model sums over for each pair.
  int grids = 1;
  /// Its probabilities get this share in those of pairs that `model` is unsure of, since two models err in other
  /// places.
  std::optional<PairModel> second_model;
  double second_share = 0;
  /// That two sequences of a family are related, before a look at them.
  double prior = 1;
  /// Whether `model` gives the odds of that.
  bool learned = false;
  /// Lower probabilities are dropped at the start, and after each round of consistency.
  double cutoff = 0.01;
  double later_cutoff = 0.01;
  /// Weaker links to third sequences are most of the work of consistency, and only noise.
  double least_via = 0;
  int consistency_rounds = 2;
  /// The paper's method has all sequences in its backbone, in the order given and with one weight, and its own linkage.
  bool as_probalign = false;
  /// Refinement splits at this many branches of the tree, then this many times at random.
  int branch_splits = 0;
  int random_splits = 0;
  /// Of the backbone; long sequences get fewer.
  int most_in_backbone = 100;
  Calibration calibration{};
  /// For bases written with U. Those are mostly RNAs that keep a structure, which their letters show less well.
  std::optional<Calibration> rna_calibration;
  /// With it, Sankoff's probabilities join those of the models.
  std::optional<StructureOptions> structure;

  Alphabet alphabet() const { return model.alphabet(); }
};

/// Any scoring option asks for the papers' ensemble under that scoring.
bool uses_learned_model(const MsaOptions& options);

Recipe recipe_for(const MsaOptions& options, Alphabet alphabet);

/// For two proteins the learned model's own probabilities are the best calibrated, and they are those of `align`.
Recipe suited_to(Recipe recipe, int backbone);

}  // namespace robustalign::detail
