#pragma once

#include <robustalign/ensemble/detail/ensemble.hpp>
#include <robustalign/support/detail/memo.hpp>

namespace robustalign::detail {

/// A homolog that is related to a sequence.
struct Relative {
  std::shared_ptr<const Prepared> prepared;
  /// The telling match probabilities; i is a residue of that sequence.
  std::vector<WeightedPair> pairs;
};

/// What stands behind Homologs.
class HomologPool {
 public:
  explicit HomologPool(std::span<const Sequence> proteins);

  /// All of a small pool are compared with the sequence. A large one is ranked by shared k-mers, and sampled ever more
  /// thinly down that list for as long as relatives turn up. That finds close ones and distant ones, and the number of
  /// comparisons grows only with the logarithm of the pool. The order of the pool does not count.
  std::vector<Relative> relatives_of(const Prepared& sequence, const Budget& budget) const;

 private:
  std::vector<int> ranked_for(const Codes& sequence) const;
  std::shared_ptr<const Prepared> prepared(int number) const;

  /// Each once, in order of their letters.
  std::vector<Codes> proteins_;
  /// Only a small pool keeps them.
  Memo<int, std::shared_ptr<const Prepared>> prepared_;
  std::size_t residues_ = 0;
};

}  // namespace robustalign::detail
