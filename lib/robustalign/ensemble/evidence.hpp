#pragma once

#include <robustalign/sequence/chain.hpp>

// What the learned model can use of a protein, beside its letters.
namespace robustalign {

namespace detail {
class HomologPool;
}

/// Proteins that may be related to those that are aligned. Each sequence is informed by those that prove to be its
/// relatives, and the others do no harm. Copies are cheap, and it may be used from several threads.
class Homologs {
 public:
  /// Gaps are ignored. Throws InputError, naming the record, for a letter that is no amino acid.
  explicit Homologs(std::span<const Sequence> proteins);

 private:
  friend class PairModel;
  std::shared_ptr<const detail::HomologPool> pool_;
};

struct Evidence {
  /// Empty, or as long as the sequence. It counts only against a sequence that has one too.
  Trace trace;
  std::optional<Homologs> homologs;
};

/// How two chains lie on each other, over the pairs of an alignment that have both C-alpha atoms.
struct Superposition {
  int pairs = 0;
  /// In ångström, after a fit by least squares.
  double rmsd = 0;
  /// Zhang and Skolnick's (2004), by the residues of a that have a C-alpha atom, and by those of b.
  double tm_score_a = 0;
  double tm_score_b = 0;
  /// A point p of b goes to rotation * p + shift. That is the fit of the shorter chain's TM-score.
  std::array<Point3, 3> rotation{};
  Point3 shift{};
};

/// Nothing if fewer than three pairs have both atoms.
std::optional<Superposition> superpose(const Trace& a, const Trace& b, const Alignment& alignment);

}  // namespace robustalign
