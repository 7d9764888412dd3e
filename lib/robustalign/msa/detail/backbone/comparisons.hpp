#pragma once

#include <robustalign/msa/detail/backbone/library.hpp>
#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/msa/detail/input/recipe.hpp>
#include <robustalign/msa/detail/rna/rna_folds.hpp>
#include <robustalign/support/detail/memo.hpp>

namespace robustalign::detail {

/// What a pair model says of two sequences.
struct Comparison {
  Matches matches;
  /// The expected share of identical pairs.
  double identity = 0;
  /// Of being related, in nats; the papers' ensembles have none.
  std::optional<double> log_odds;
};

/// Any two members of a family, under the pair model of a recipe. Any thread may use it.
class Comparisons {
 public:
  Comparisons(const Recipe& recipe, const Family& family, Budget budget);

  /// The first so many members are prepared only once.
  static int remembered(const Family& family);
  PreparedSequence prepared(int x) const;
  /// Does the work that each of the backbone's members needs once.
  void prepare_backbone(const MsaOptions& options) const;
  /// Null unless the recipe goes by structure.
  const RnaFolds* folds() const { return folds_.get(); }

  Comparison compare(int x, int y) const;
  /// More quickly, where the identity is roughly known. `own` is prepared(x).
  Comparison compare_near(int x, const PreparedSequence& own, int y, double identity) const;
  /// Each as matches of probability 1.
  std::vector<Matches> samples(int x, int y, std::size_t count, std::uint64_t seed) const;

 private:
  /// Adds Sankoff's probabilities, if the recipe asks for them.
  Comparison with_structure(int x, int y, PairPosterior posterior) const;
  Comparison summarised(int x, int y, const PairPosterior& posterior) const;

  const Recipe& recipe_;
  const Family& family_;
  Budget budget_;
  int remembered_;
  Memo<int, PreparedSequence> prepared_;
  std::unique_ptr<RnaFolds> folds_;
};

std::vector<WeightedPair> as_weighted_pairs(const Matches& matches);
Matches as_matches(std::span<const WeightedPair> pairs);

/// The expected number of right pairs in the best alignment, over the shorter length.
double expected_accuracy(const Matches& matches, std::size_t shorter_length);

}  // namespace robustalign::detail
