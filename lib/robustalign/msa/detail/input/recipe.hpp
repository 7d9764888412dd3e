#pragma once

#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/msa/msa.hpp>

namespace robustalign::detail {

/// In a guide tree, how similar a new cluster is to another.
enum class Linkage {
  /// The mean over their members: UPGMA.
  average,
  /// The mean of the two parts' similarities, times their similarity with each other.
  probalign
};

/// A preset with the user's changes: all that the stages need to know. No stage asks which preset it came from.
struct Recipe {
  // Comparing pairs.
  PairModel model;
  /// How many grids the model sums over for each pair.
  int grids = 1;
  /// At another temperature, this one gives the probabilities to align by. The odds of being related, and the
  /// pairs' own probabilities in the confidences, still come from `model`.
  std::optional<PairModel> tempered_model;
  /// Where `model` is unsure of a pair, this one gets `second_share` of the probabilities. Two models err in
  /// different places.
  std::optional<PairModel> second_model;
  double second_share = 0;
  /// The prior probability that two sequences of a family are related.
  double prior = 1;
  /// Whether `model` gives the odds that two sequences are related.
  bool gives_odds = false;
  /// With these options, Sankoff's probabilities join those of the models.
  std::optional<StructureOptions> structure;
  std::optional<Homologs> homologs;
  /// If it is set, it takes the place of `model`.
  decltype(MsaOptions::pair_probabilities) given_pairs;

  // The backbone.
  /// Long sequences get fewer. With no limit, every record is in the backbone, in the order given and with its copies.
  std::optional<int> most_in_backbone;
  Linkage linkage = Linkage::average;
  /// Whether sequences of like length join first in the guide tree.
  bool favours_like_lengths = false;
  /// Whether close relatives count less in consistency. If not, each sequence weighs 1.
  bool weighs_by_tree = false;

  // Consistency.
  int consistency_rounds = 0;
  /// Lower probabilities are dropped after each round.
  double later_cutoff = 0;
  /// Weaker links to third sequences are ignored.
  double least_via = 0;
  /// See Relevance; 0 lets each third sequence count by its weight alone. suited_to() lowers it for smaller families.
  double relevance_power = 0;

  // Joining.
  /// Profiles are joined for the greatest sum of this power of the probabilities.
  float joining_power = 1;
  /// Each pair of sequences counts there by this power of its expected accuracy.
  double joining_relevance = 0;
  /// Refinement splits at this many branches of the tree, then this many times at random.
  int branch_splits = 0;
  int random_splits = 0;

  // Confidence.
  /// The file of matrices/ that has the Calibration.
  std::string_view calibration;

  Alphabet alphabet() const { return model.alphabet(); }
};

/// Any scoring option asks for the papers' ensemble under that scoring.
bool uses_learned_model(const MsaOptions& options);

/// The one place where a family's scoring gets its defaults.
Recipe recipe_for(const MsaOptions& options, Alphabet alphabet);

/// Settles the fields that depend on the family, once its backbone is chosen.
Recipe suited_to(Recipe recipe, const Family& family);

}  // namespace robustalign::detail
